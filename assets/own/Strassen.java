// Strassen's product of two square matrices, with a cutoff to tune.
//
// mulscope check --function Strassen.java
// mulscope --function Strassen.java --function Strassen.java:plain
// mulscope tune --function Strassen.java

public class Strassen {
    static final int CUTOFF = 16;

    static long[][] plain(long[][] a, long[][] b) {
        int n = a.length;
        long[][] c = new long[n][n];
        for (int i = 0; i < n; i++)
            for (int k = 0; k < n; k++)
                for (int j = 0; j < n; j++) c[i][j] += a[i][k] * b[k][j];
        return c;
    }

    static long[][] add(long[][] a, int sign, long[][] b) {
        int n = a.length;
        long[][] c = new long[n][n];
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) c[i][j] = a[i][j] + sign * b[i][j];
        return c;
    }

    /** At an odd size, what lies past the edge is zeros. */
    static long[][] quarter(long[][] a, int row, int column) {
        int n = a.length, half = (n + 1) / 2;
        long[][] q = new long[half][half];
        for (int i = 0; i < half && row * half + i < n; i++)
            System.arraycopy(a[row * half + i], column * half, q[i], 0, column == 0 ? half : n - half);
        return q;
    }

    static long[][] strassen(long[][] a, long[][] b) {
        int n = a.length, half = (n + 1) / 2;
        if (n <= CUTOFF) return plain(a, b);
        long[][] a11 = quarter(a, 0, 0), a12 = quarter(a, 0, 1), a21 = quarter(a, 1, 0), a22 = quarter(a, 1, 1);
        long[][] b11 = quarter(b, 0, 0), b12 = quarter(b, 0, 1), b21 = quarter(b, 1, 0), b22 = quarter(b, 1, 1);
        long[][] m1 = strassen(add(a11, 1, a22), add(b11, 1, b22));
        long[][] m2 = strassen(add(a21, 1, a22), b11);
        long[][] m3 = strassen(a11, add(b12, -1, b22));
        long[][] m4 = strassen(a22, add(b21, -1, b11));
        long[][] m5 = strassen(add(a11, 1, a12), b22);
        long[][] m6 = strassen(add(a21, -1, a11), add(b11, 1, b12));
        long[][] m7 = strassen(add(a12, -1, a22), add(b21, 1, b22));
        long[][][] quarters = {
            add(add(m1, 1, m4), 1, add(m7, -1, m5)), add(m3, 1, m5),
            add(m2, 1, m4), add(add(m1, -1, m2), 1, add(m3, 1, m6)),
        };
        long[][] c = new long[n][n];
        for (int i = 0; i < n; i++) {
            System.arraycopy(quarters[i / half * 2][i % half], 0, c[i], 0, half);
            System.arraycopy(quarters[i / half * 2 + 1][i % half], 0, c[i], half, n - half);
        }
        return c;
    }
}
