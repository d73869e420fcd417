def karatsuba(x, y):
    if x < 10 or y < 10:
        return x * y
    half = max(len(str(x)), len(str(y))) // 2
    shift = 10**half
    a, b = x // shift, x % shift
    c, d = y // shift, y % shift
    high = karatsuba(a, c)
    low = karatsuba(b, d)
    middle = karatsuba(a + b, c + d) - high - low
    return high * 10 ** (2 * half) + middle * shift + low
