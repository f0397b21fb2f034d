"""The rows of a match table, to and from bytes."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr, memcmp, memcpy

cdef enum:
    REF, REF_START, QRY, QRY_START, LENGTH, STRAND, COLUMNS

cdef enum:
    # Three numbers of up to 19 digits, a sign and six separators.
    BYTES_BESIDE_NAMES = 64
    MAX_DIGITS = 18


cdef inline uint8_t* put_number(uint8_t* out, int64_t value) noexcept nogil:
    """Write a number and a tab."""
    cdef uint8_t digits[20]
    cdef int first = 19
    digits[19] = c"\t"
    while value > 0 or first == 19:
        first -= 1
        digits[first] = c"0" + value % 10
        value //= 10
    memcpy(out, &digits[first], 20 - first)
    return out + 20 - first


def format_rows(
    const uint8_t[::1] names,
    const int64_t[::1] name_offsets,
    const int64_t[:] ref,
    const int64_t[:] ref_start,
    const int64_t[:] qry,
    const int64_t[:] qry_start,
    const int64_t[:] length,
    const uint8_t[:] reverse,
):
    cdef int64_t row, size = 1
    for row in range(length.shape[0]):
        size += BYTES_BESIDE_NAMES + name_offsets[ref[row] + 1] - name_offsets[ref[row]]
        size += name_offsets[qry[row] + 1] - name_offsets[qry[row]]
    cdef uint8_t[::1] text = np.empty(size, np.uint8)
    cdef uint8_t* out = &text[0]
    with nogil:
        for row in range(length.shape[0]):
            out = put_name(out, &names[0], &name_offsets[ref[row]])
            out = put_number(out, ref_start[row])
            out = put_name(out, &names[0], &name_offsets[qry[row]])
            out = put_number(put_number(out, qry_start[row]), length[row])
            out[0] = c"-" if reverse[row] else c"+"
            out[1] = c"\n"
            out += 2
    return memoryview(text)[: out - &text[0]]


cdef inline uint8_t* put_name(
    uint8_t* out, const uint8_t* names, const int64_t* offsets
) noexcept nogil:
    memcpy(out, names + offsets[0], offsets[1] - offsets[0])
    return out + offsets[1] - offsets[0]


cdef struct Cell:
    const char* text
    int64_t size


cdef inline int64_t number_of(Cell cell) noexcept nogil:
    """The value of a cell of digits, and otherwise -1."""
    cdef int64_t value = 0, i
    if cell.size > MAX_DIGITS:
        return -1
    for i in range(cell.size):
        if not c"0" <= cell.text[i] <= c"9":
            return -1
        value = 10 * value + (cell.text[i] - c"0")
    return value


cdef inline bint is_plain(Cell cell) noexcept nogil:
    return cell.size > 0 and cell.text[0] != c" " and cell.text[cell.size - 1] != c" "


cdef bint split_line(
    const char* at, const char* end, char delimiter, const int64_t[::1] roles, Cell* cells
) noexcept nogil:
    """Find the cells of each role. False if their number is wrong, or one needs unquoting."""
    cdef const char* start
    cdef int64_t column
    for column in range(roles.shape[0]):
        if at > end or at[0] == c'"':
            return False
        start = at
        while at < end and at[0] != delimiter:
            at += 1
        if roles[column] >= 0:
            cells[roles[column]] = Cell(start, at - start)
            if not is_plain(cells[roles[column]]):
                return False
        at += 1
    return at > end


cdef inline int64_t record_of(Cell cell, Cell* last, int64_t number, dict records) except -1:
    """The number of a record, which is mostly the one of the row before."""
    if cell.size != last.size or memcmp(cell.text, last.text, cell.size):
        last[0] = cell
        return records.setdefault(cell.text[: cell.size], len(records))
    return number


def parse_rows(
    bytes text,
    char delimiter,
    const int64_t[::1] roles,
    int64_t highest,
    dict refs,
    dict queries,
    object parse_other,
):
    cdef int64_t[:, ::1] table = np.empty((COLUMNS, text.count(b"\n")), np.int64)
    cdef const char* at = text
    cdef const char* stop = at + len(text)
    cdef const char* end
    cdef Cell cells[COLUMNS]
    cdef Cell last_ref = Cell(at, -1), last_qry = Cell(at, -1)
    cdef int64_t line, row = 0, ref = 0, qry = 0, x = 0, y = 0, length = 0, column
    cdef bint plain
    for line in range(table.shape[1]):
        end = <const char*> memchr(at, c"\n", stop - at)
        plain = split_line(at, end, delimiter, roles, cells)
        if plain:
            x, y = number_of(cells[REF_START]), number_of(cells[QRY_START])
            length = number_of(cells[LENGTH])
            plain = min(x, y, length - 1) >= 0 and max(x, y) + length <= highest
            plain = plain and cells[STRAND].size == 1 and cells[STRAND].text[0] in b"+-"
        if plain:
            ref = record_of(cells[REF], &last_ref, ref, refs)
            qry = record_of(cells[QRY], &last_qry, qry, queries)
            table[REF, row] = ref
            table[QRY, row] = qry
            table[REF_START, row] = x
            table[QRY_START, row] = y
            table[LENGTH, row] = length
            table[STRAND, row] = cells[STRAND].text[0] == c"-"
            row += 1
        else:
            values = parse_other(at[: end - at], line)
            if values is not None:
                for column in range(COLUMNS):
                    table[column, row] = values[column]
                row += 1
        at = end + 1
    return np.asarray(table)[:, :row]
