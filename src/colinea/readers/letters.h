/* Sixteen letters at a time to base codes, in the vector instructions that every CPU has. */
#pragma once

#include <stdint.h>
#include <string.h>

typedef uint8_t letters16 __attribute__((vector_size(16)));

/* How many bytes of a word, in memory order, come before the first that is not zero.
 * bases.h stops the build on a big-endian machine. */
static inline int zero_bytes_first(uint64_t word) { return __builtin_ctzll(word) / 8; }

/* Writes 16 codes, and counts those that hold: the leading A, C, G, T and N of the given case. */
static inline int code_sixteen(const uint8_t *text, uint8_t case_bit, uint8_t *out) {
    letters16 letters;
    uint64_t others[2];
    memcpy(&letters, text, 16);
    letters ^= case_bit;
    letters16 plain =
        (letters16)((letters == 'A') | (letters == 'C') | (letters == 'G') | (letters == 'T'));
    letters16 unknown = (letters16)(letters == 'N');
    /* In ASCII, bits 1 and 2 against bits 2 and 3 number A, C, G and T from 0 to 3. */
    letters16 codes = (((letters >> 1) ^ (letters >> 2)) & 3 & plain) | (unknown & 4);
    letters16 other = ~(plain | unknown);
    memcpy(out, &codes, 16);
    memcpy(others, &other, 16);
    if (!(others[0] | others[1])) return 16;
    return others[0] ? zero_bytes_first(others[0]) : 8 + zero_bytes_first(others[1]);
}
