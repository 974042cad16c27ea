#include <stdio.h>

int main(void) {
    long count = 0, mix = 7;
    for (long n = 1; n < 20000000; n++) {
        long sum = 0;
        for (long rest = n; 0 < rest; rest /= 10) sum += rest % 10;
        if (n % sum == 0) count++;
        mix = (mix * 31 + sum) % 1000000007;
    }
    printf("%ld\n%ld\n", count, mix);
    return 0;
}
