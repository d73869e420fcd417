def combine(x, y, sign):
    n = max(len(x), len(y))
    x, y = x.zfill(n), y.zfill(n)
    digits, carry = [], 0
    for i in range(n - 1, -1, -1):
        t = int(x[i]) + sign * int(y[i]) + carry
        digits.append(str(t % 10))
        carry = t // 10
    if carry > 0:
        digits.append(str(carry))
    return "".join(reversed(digits)).lstrip("0") or "0"


def karatsuba(x, y):
    n = max(len(x), len(y))
    if n <= 4:
        return str(int(x) * int(y))
    x, y = x.zfill(n), y.zfill(n)
    m = n // 2
    a, b, c, d = x[: n - m], x[n - m :], y[: n - m], y[n - m :]
    high, low = karatsuba(a, c), karatsuba(b, d)
    both = karatsuba(combine(a, b, 1), combine(c, d, 1))
    middle = combine(both, combine(high, low, 1), -1)
    return combine(combine(high + "0" * (2 * m), middle + "0" * m, 1), low, 1)


def multiply(x, y):
    return int(karatsuba(str(x), str(y)))
