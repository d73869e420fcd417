import numpy as np


def strassen(x, y):
    if len(x) <= 2:
        return x @ y
    h = len(x) // 2
    a, b, c, d = x[:h, :h], x[h:, :h], x[:h, h:], x[h:, h:]
    e, f, g, k = y[:h, :h], y[h:, :h], y[:h, h:], y[h:, h:]
    p, q, r, s = strassen(a, f - k), strassen(a + b, k), strassen(c + d, e), strassen(d, g - e)
    t, u, v = strassen(a + d, e + k), strassen(b - d, g + k), strassen(a - c, e + f)
    return np.block([[t + s - q + u, p + q], [r + s, p + t - r - v]])
