#include <stdint.h>

/* How many steps take n to 1. */
int64_t collatz_steps(int64_t n) {
    int64_t steps = 0;
    while (n > 1) {
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        steps += 1;
    }
    return steps;
}
