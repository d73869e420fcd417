// Karatsuba's product of two BigIntegers, with a classic bug that shows only past its base case.
//
// mulscope check --function KaratsubaBug.java

import java.math.BigInteger;

public class KaratsubaBug {
    static BigInteger karatsuba(BigInteger x, BigInteger y) {
        int n = Math.max(x.bitLength(), y.bitLength()), half = n / 2;
        if (n <= 64) return x.multiply(y);
        BigInteger a = x.shiftRight(half), b = x.subtract(a.shiftLeft(half));
        BigInteger c = y.shiftRight(half), d = y.subtract(c.shiftLeft(half));
        BigInteger high = karatsuba(a, c), low = karatsuba(b, d);
        BigInteger middle = karatsuba(a.add(b), c.add(d)).subtract(high).subtract(low);
        return high.shiftLeft(n).add(middle.shiftLeft(half)).add(low);
    }
}
