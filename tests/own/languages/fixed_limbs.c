#include <stdint.h>

#define LIMBS 16

struct wide {
    uint32_t limb[LIMBS];
};

/* The product modulo 2^512. */
void wide_mul(const struct wide *a, const struct wide *b, struct wide *c) {
    for (int i = 0; i < LIMBS; i++) c->limb[i] = 0;
    for (int i = 0; i < LIMBS; i++) {
        uint64_t carry = 0;
        for (int j = 0; i + j < LIMBS; j++) {
            carry += (uint64_t)a->limb[i] * b->limb[j] + c->limb[i + j];
            c->limb[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
    }
}
