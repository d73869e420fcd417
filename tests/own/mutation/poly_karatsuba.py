def karatsuba(p, q):
    n = max(len(p), len(q))
    out = [0] * (4 * n)
    if n <= 2:
        for i in range(len(p)):
            for j in range(len(q)):
                out[i + j] += p[i] * q[j]
        return out[: len(p) + len(q) - 1]
    h = (n + 1) // 2
    u = p + [0] * (2 * h - len(p))
    v = q + [0] * (2 * h - len(q))
    low = karatsuba(u[:h], v[:h])
    high = karatsuba(u[h:], v[h:])
    both = karatsuba([u[i] + u[h + i] for i in range(h)], [v[i] + v[h + i] for i in range(h)])
    for k in range(2 * h - 1):
        out[k] += low[k]
        out[k + h] += both[k] - low[k] - high[k]
        out[k + 2 * h] += high[k]
    return out[: len(p) + len(q) - 1]


def multiply(p, q):
    return karatsuba(p, q)
