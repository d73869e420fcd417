import numpy as np


def karatsuba(f, g, smallest=8):
    n = max(len(f), len(g))
    out = [0] * (2 * n + 2)
    if min(len(f), len(g)) <= smallest:
        for i in range(len(f)):
            for j in range(len(g)):
                out[i + j] += f[i] * g[j]
        return out[:len(f) + len(g) - 1]
    h = int(np.ceil(n / 2))
    u, v = list(f) + [0] * (2 * h - len(f)), list(g) + [0] * (2 * h - len(g))
    low, top = karatsuba(u[:h], v[:h], smallest), karatsuba(u[h:], v[h:], smallest)
    mid = karatsuba([x + y for x, y in zip(u, u[h:])], [x + y for x, y in zip(v, v[h:])], smallest)
    for k in range(2 * h - 1):
        out[k] += low[k]; out[k + h] += mid[k] - low[k] - top[k]; out[k + 2 * h] += top[k]
    return out[:len(f) + len(g) - 1]
