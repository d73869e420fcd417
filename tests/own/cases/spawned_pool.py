import multiprocessing as mp


def part(p):
    return p[0] * p[1]

def mul(x, y):
    a, b = divmod(x, 1000)
    with mp.get_context("spawn").Pool(2) as pool:
        high, low = pool.map(part, [(a, y), (b, y)])
    return high * 1000 + low

if __name__ == "__main__":
    print(mul(1234, 5678))
