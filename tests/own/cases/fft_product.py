import cmath


def spectrum(v):
    if len(v) == 1:
        return v
    e, o = spectrum(v[::2]), spectrum(v[1::2])
    o = [x * cmath.exp(-2j * cmath.pi * k / len(v)) for k, x in enumerate(o)]
    return [x + y for x, y in zip(e, o)] + [x - y for x, y in zip(e, o)]

def multiply(f, g):
    m = len(f) + len(g) - 1
    n = 1 << m.bit_length()
    s = zip(spectrum(f + [0] * (n - len(f))), spectrum(g + [0] * (n - len(g))))
    return [round(x.real / n) for x in spectrum([(x * y).conjugate() for x, y in s])][:m]
