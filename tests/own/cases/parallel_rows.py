from concurrent.futures import ProcessPoolExecutor as Pool


def row_times(job):
    row, B = job
    return [sum(x * y for x, y in zip(row, col)) for col in zip(*B)]

def multiply(A, B):
    with Pool(2) as pool:
        return list(pool.map(row_times, [(row, B) for row in A]))

if __name__ == "__main__":
    print(multiply([[1, 2], [3, 4]], [[5, 6], [7, 8]]))
