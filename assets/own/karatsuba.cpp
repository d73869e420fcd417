// Karatsuba's product of two natural numbers, which are lists of digits with the lowest first.
//
// mulscope check --function karatsuba.cpp
// mulscope --function karatsuba.cpp
// mulscope tune --function karatsuba.cpp

#include <algorithm>
#include <cstddef>
#include <vector>

using Digits = std::vector<long long>;

const std::size_t CUTOFF = 16;

// The columns' sums, before any carry.
Digits karatsuba(Digits x, Digits y) {
    std::size_t n = std::max(x.size(), y.size()), half = (n + 1) / 2;
    Digits columns(4 * half);
    if (n <= CUTOFF) {
        for (std::size_t i = 0; i < x.size(); i++)
            for (std::size_t j = 0; j < y.size(); j++) columns[i + j] += x[i] * y[j];
        return columns;
    }
    x.resize(2 * half);
    y.resize(2 * half);
    Digits a(x.begin() + half, x.end()), b(x.begin(), x.begin() + half);
    Digits c(y.begin() + half, y.end()), d(y.begin(), y.begin() + half);
    Digits high = karatsuba(a, c), low = karatsuba(b, d);
    for (std::size_t i = 0; i < half; i++) {
        a[i] += b[i];
        c[i] += d[i];
    }
    Digits both = karatsuba(a, c);
    for (std::size_t i = 0; i < 2 * half; i++) {
        columns[i] += low[i];
        columns[i + half] += both[i] - high[i] - low[i];
        columns[i + 2 * half] += high[i];
    }
    return columns;
}

Digits multiply(const Digits &x, const Digits &y) {
    Digits product = karatsuba(x, y);
    for (std::size_t i = 0; i + 1 < product.size(); i++) {
        product[i + 1] += product[i] / 10;
        product[i] %= 10;
    }
    return product;
}
