LEAF = 4


def add(a, b):
    return [[x + y for x, y in zip(r, s)] for r, s in zip(a, b)]


def sub(a, b):
    return [[x - y for x, y in zip(r, s)] for r, s in zip(a, b)]


def block(a, top, left, h):
    n = len(a)
    return [
        [a[i][j] if i < n and j < n else 0 for j in range(left, left + h)]
        for i in range(top, top + h)
    ]


def multiply(x, y):
    n = len(x)
    if n <= LEAF:
        return [[sum(x[i][k] * y[k][j] for k in range(n)) for j in range(n)] for i in range(n)]
    h = (n + 1) // 2
    a, b, c, d = block(x, 0, 0, h), block(x, 0, h, h), block(x, h, 0, h), block(x, h, h, h)
    e, f, g, k = block(y, 0, 0, h), block(y, 0, h, h), block(y, h, 0, h), block(y, h, h, h)
    m1 = multiply(add(a, d), add(e, k))
    m2 = multiply(add(c, d), e)
    m3 = multiply(a, sub(f, k))
    m4 = multiply(d, sub(g, e))
    m5 = multiply(add(a, b), k)
    m6 = multiply(sub(c, a), add(e, f))
    m7 = multiply(sub(b, d), add(g, k))
    left = add(sub(add(m1, m4), m5), m7) + add(m2, m4)
    right = add(m3, m5) + add(add(sub(m1, m2), m3), m6)
    return [(r + s)[:n] for r, s in zip(left, right)][:n]
