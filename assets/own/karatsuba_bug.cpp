// Karatsuba's product in machine words, with a classic bug. It gets 1234 x 5678 right.
//
// mulscope check --function karatsuba_bug.cpp

#include <algorithm>
#include <cmath>
#include <iostream>
#include <string>

long long karatsuba(long long x, long long y) {
    if (x < 10 || y < 10) return x * y;
    int half = std::to_string(std::max(x, y)).size() / 2;
    long long shift = std::pow(10, half);
    long long a = x / shift, b = x % shift, c = y / shift, d = y % shift;
    long long high = karatsuba(a, c), low = karatsuba(b, d);
    long long middle = karatsuba(a + b, c + d) - high - low;
    return high * std::pow(10, 2 * half) + middle * shift + low;
}

int main() { std::cout << karatsuba(1234, 5678) << '\n'; }
