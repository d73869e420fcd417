/* A product of polynomials that splits one operand in two from HALVES terms, and in three from THIRDS. */

#define HALVES 8
static const int THIRDS = 64;
long products;

static void add_product(const long *a, int an, const long *b, int bn, long *result) {
    int parts = an > THIRDS ? 3 : an > HALVES ? 2 : 1;
    if (parts == 1 || an < parts) {
        for (int i = 0; i < an; i++)
            for (int j = 0; j < bn; j++, products++) result[i + j] += a[i] * b[j];
        return;
    }
    for (int part = 0; part < parts; part++) {
        int first = an * part / parts;
        add_product(a + first, an * (part + 1) / parts - first, b, bn, result + first);
    }
}

void multiply(const long *a, int an, const long *b, int bn, long *result) { add_product(a, an, b, bn, result); }
