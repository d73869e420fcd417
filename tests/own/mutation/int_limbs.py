BITS = 64
MASK = (1 << BITS) - 1


def add_at(total, part, offset):
    carry, i = 0, 0
    while i < len(part) or carry != 0:
        limb = part[i] if i < len(part) else 0
        t = total[offset + i] + limb + carry
        total[offset + i] = t & MASK
        carry = t >> BITS
        i += 1


def subtract(total, part):
    borrow = 0
    for i in range(len(total)):
        t = total[i] - (part[i] if i < len(part) else 0) - borrow
        borrow = 1 if t < 0 else 0
        total[i] = t & MASK


def karatsuba(a, b):
    n = len(a)
    out = [0] * (2 * n + 4)
    if n <= 3:
        for i in range(n):
            for j in range(n):
                t = a[i] * b[j]
                add_at(out, [t & MASK, t >> BITS], i + j)
        return out[: 2 * n]
    h = (n + 1) // 2
    sum_a, sum_b = a[:h] + [0], b[:h] + [0]
    add_at(sum_a, a[h:], 0)
    add_at(sum_b, b[h:], 0)
    low, high = karatsuba(a[:h], b[:h]), karatsuba(a[h:], b[h:])
    middle = karatsuba(sum_a, sum_b)
    subtract(middle, low)
    subtract(middle, high)
    add_at(out, low + high, 0)
    add_at(out, middle, h)
    return out[: 2 * n]


def multiply(x, y):
    n = max(x.bit_length(), y.bit_length()) // BITS + 1
    a = [(x >> (BITS * i)) & MASK for i in range(n)]
    b = [(y >> (BITS * i)) & MASK for i in range(n)]
    return sum(limb << (BITS * i) for i, limb in enumerate(karatsuba(a, b)))
