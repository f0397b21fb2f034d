/* Counts the sites at which two genomes differ, with the best bit counter that the CPU has. */

#include <stdint.h>

/* A genome is three planes of `words` each: whether it has a base, and that base's two bits. */
#define DIFFERING(name, target)                                                                 \
    target static int64_t name(const uint64_t *a, const uint64_t *b, int64_t words) {           \
        int64_t count = 0;                                                                      \
        for (int64_t i = 0; i < words; i++) {                                                   \
            uint64_t low = a[words + i] ^ b[words + i];                                         \
            uint64_t high = a[2 * words + i] ^ b[2 * words + i];                                \
            count += __builtin_popcountll(a[i] & b[i] & (low | high));                          \
        }                                                                                       \
        return count;                                                                           \
    }

typedef int64_t (*Counter)(const uint64_t *, const uint64_t *, int64_t);

DIFFERING(differing_plain, )

#if defined(__x86_64__)
DIFFERING(differing_popcnt, __attribute__((target("popcnt"))))
DIFFERING(differing_wide, __attribute__((target("popcnt,avx512f,avx512vpopcntdq"))))

static inline Counter best_counter(void) {
    if (__builtin_cpu_supports("avx512vpopcntdq")) return differing_wide;
    return __builtin_cpu_supports("popcnt") ? differing_popcnt : differing_plain;
}
#else
static inline Counter best_counter(void) { return differing_plain; }
#endif
