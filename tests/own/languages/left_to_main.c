/* Its size is a global and its cutoff has no value, until main sets them. */
#include <stdio.h>

#define MOST 20
int n, leaf_size;

static void rows(int a[][MOST], int b[][MOST], int c[][MOST], int first, int count) {
    if (count > leaf_size) {
        rows(a, b, c, first, count / 2);
        rows(a, b, c, first + count / 2, count - count / 2);
        return;
    }
    for (int i = first; i < first + count; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++) c[i][j] += a[i][k] * b[k][j];
}

void multiply(int a[][MOST], int b[][MOST], int c[][MOST]) { rows(a, b, c, 0, n); }

int main(void) { return scanf("%d %d", &n, &leaf_size) != 2; }
