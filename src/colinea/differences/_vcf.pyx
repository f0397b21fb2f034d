"""The text of VCF records."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy, strlen

from colinea.genome import LETTERS


cdef inline char* put_text(char* out, const char* text) noexcept nogil:
    cdef size_t size = strlen(text)
    memcpy(out, text, size)
    return out + size


cdef char* put_number(char* out, int64_t number) noexcept nogil:
    if number >= 10:
        out = put_number(out, number // 10)
    out[0] = ord("0") + number % 10
    return out + 1


cdef inline char* put_bases(
    char* out, const uint8_t* codes, int64_t start, int64_t end, const char* letters
) noexcept nogil:
    cdef int64_t i
    for i in range(end - start):
        out[i] = letters[codes[start + i]]
    return out + end - start


def format_records(
    list chromosomes,
    list qry_names,
    list ids,
    list infos,
    const int64_t[:, ::1] places,
    const uint8_t[::1] ref_codes,
    const int64_t[::1] ref_offsets,
    const uint8_t[::1] alt_codes,
    const int64_t[::1] alt_offsets,
    int64_t longest_texts,
):
    """A line for each row of `places`.

    Its columns are the record and 0-based position in each genome, the strand, and which of `ids`
    and of `infos` to take.
    """
    cdef int64_t i, count = places.shape[0]
    cdef int64_t bases = ref_offsets[count] - ref_offsets[0] + alt_offsets[count] - alt_offsets[0]
    # The fixed text and two numbers of 19 digits come to less than 100 bytes a line.
    cdef bytearray text = bytearray(bases + count * (longest_texts + 100))
    cdef bytes alphabet = LETTERS
    cdef const char* letters = alphabet
    cdef char* start = text
    cdef char* out = start
    for i in range(count):
        out = put_text(put_text(out, <bytes> chromosomes[places[i, 0]]), "\t")
        out = put_text(put_number(out, places[i, 1] + 1), "\t")
        out = put_text(put_text(out, <bytes> ids[places[i, 5]]), "\t")
        out = put_bases(out, &ref_codes[0], ref_offsets[i], ref_offsets[i + 1], letters)
        out = put_text(out, "\t")
        out = put_bases(out, &alt_codes[0], alt_offsets[i], alt_offsets[i + 1], letters)
        out = put_text(put_text(out, "\t.\tPASS\tQNAME="), <bytes> qry_names[places[i, 2]])
        out = put_number(put_text(out, ";QPOS="), places[i, 3] + 1)
        out = put_text(out, ";QSTRAND=")
        out[0] = ord("-") if places[i, 4] else ord("+")
        out = put_text(put_text(out + 1, <bytes> infos[places[i, 5]]), "\tGT\t1\n")
    return start[: out - start]
