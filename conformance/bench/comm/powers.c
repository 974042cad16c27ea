#include <stdio.h>

int main(void) {
    long count = 0;
    for (long n = 3; n < 4000000; n += 2) {
        long base = 2, result = 1;
        for (long power = n - 1; 0 < power; power /= 2) {
            if (power % 2 == 1) result = result * base % n;
            base = base * base % n;
        }
        if (result == 1) count++;
    }
    printf("%ld\n", count);
    return 0;
}
