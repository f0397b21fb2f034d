"""Alignments as lines of PAF."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from colinea.formats._digits cimport digits, put_number
from colinea.align._ops cimport DELETION, INSERTION, MATCH, MISMATCH, PAIRED

from colinea.strands import COMPLEMENT

cdef enum:
    # The columns of `rows`. X and Y are the axis positions of an alignment's first column.
    QRY, QRY_LENGTH, QRY_START, QRY_END, REVERSE, REF, REF_LENGTH, REF_START, REF_END
    MAPQ, PRIMARY, X, Y

cdef enum:
    # An upper bound on the bytes of a line, apart from its names and operations.
    LINE_BYTES = 320

cdef const char* OP_LETTERS = b"MIDNSHP=X"
cdef const char* CS_LETTERS = b"acgtnnnnnnnnnnnn"
cdef uint8_t STRAND_CODES[2][16]
STRAND_CODES[0] = list(range(16))
STRAND_CODES[1] = COMPLEMENT.tolist()


cdef inline char* put_char(char* out, char letter) noexcept nogil:
    out[0] = letter
    return out + 1


cdef inline char* put_text(char* out, const char* text, int64_t size) noexcept nogil:
    memcpy(out, text, size)
    return out + size


cdef inline char* put_field(char* out, int64_t value) noexcept nogil:
    return put_number(put_char(out, c"\t"), value)


cdef char* put_cs(
    char* out, const uint8_t* op, const int64_t* lengths, int64_t count,
    const uint8_t* ref, const uint8_t* qry, bint reverse,
) noexcept nogil:
    cdef const uint8_t* strand = STRAND_CODES[reverse]
    cdef int64_t step = -1 if reverse else 1, same = 0, i, _
    for i in range(count):
        if op[i] == MATCH:
            same += lengths[i]
            ref += lengths[i]
            qry += step * lengths[i]
            continue
        if op[i] == INSERTION or op[i] == DELETION:
            out = put_char(put_same(out, &same), c"+" if op[i] == INSERTION else c"-")
        for _ in range(lengths[i]):
            if op[i] == PAIRED and ref[0] < 4 and ref[0] == strand[qry[0] & 15]:
                same += 1
            else:
                if op[i] == PAIRED or op[i] == MISMATCH:
                    out = put_char(put_same(out, &same), c"*")
                if op[i] != INSERTION:
                    out = put_char(out, CS_LETTERS[ref[0] & 15])
                if op[i] != DELETION:
                    out = put_char(out, CS_LETTERS[strand[qry[0] & 15]])
            ref += op[i] != INSERTION
            qry += step * (op[i] != DELETION)
    return put_same(out, &same)


cdef inline char* put_same(char* out, int64_t* same) noexcept nogil:
    if same[0]:
        out = put_number(put_char(out, c":"), same[0])
        same[0] = 0
    return out


cdef char* put_tail(
    char* out, const int64_t* row, const uint8_t* op, const int64_t* lengths, int64_t count
) noexcept nogil:
    """Everything from column 7 to the CIGAR."""
    cdef int64_t columns = 0, matches = 0, paired = 0, i
    for i in range(count):
        columns += lengths[i]
        matches += lengths[i] * (op[i] == MATCH)
        paired += lengths[i] * (op[i] == PAIRED)
    for i in range(REF_LENGTH, REF_END + 1):
        out = put_field(out, row[i])
    out = put_field(put_field(put_field(out, matches + paired), columns), row[MAPQ])
    if not paired:
        out = put_number(put_text(out, b"\tNM:i:", 6), columns - matches)
    out = put_char(put_text(out, b"\ttp:A:", 6), c"P" if row[PRIMARY] else c"S")
    out = put_text(out, b"\tcg:Z:", 6)
    for i in range(count):
        out = put_char(put_number(out, lengths[i]), OP_LETTERS[op[i]])
    return out


def format_lines(
    const int64_t[:, ::1] rows,
    const int64_t[::1] offsets,
    const uint8_t[::1] op,
    const int64_t[::1] op_length,
    bytes names,
    const int64_t[::1] name_offsets,
    const uint8_t[::1] ref_codes,
    const uint8_t[::1] qry_codes,
):
    """The lines of `rows`, whose QRY and REF number the `names`. Without codes there is no cs."""
    cdef bint with_cs = ref_codes is not None
    cdef int64_t size = 0, i, k, first, count
    cdef const int64_t* row
    for i in range(rows.shape[0]):
        size += LINE_BYTES
        for k in (rows[i, QRY], rows[i, REF]):
            size += name_offsets[k + 1] - name_offsets[k]
    for k in range(offsets[0], offsets[rows.shape[0]]):
        size += 2 * digits(op_length[k]) + 2 + 3 * op_length[k] * (with_cs and op[k] != MATCH)

    cdef bytearray text = bytearray(size)
    cdef char* start = text
    cdef char* out = start
    cdef const char* name = names
    with nogil:
        for i in range(rows.shape[0]):
            row, first, count = &rows[i, 0], offsets[i], offsets[i + 1] - offsets[i]
            k = row[QRY]
            out = put_text(out, name + name_offsets[k], name_offsets[k + 1] - name_offsets[k])
            for k in range(QRY_LENGTH, QRY_END + 1):
                out = put_field(out, row[k])
            out = put_text(out, b"\t-\t" if row[REVERSE] else b"\t+\t", 3)
            k = row[REF]
            out = put_text(out, name + name_offsets[k], name_offsets[k + 1] - name_offsets[k])
            out = put_tail(out, row, &op[first], &op_length[first], count)
            if with_cs:
                out = put_cs(
                    put_text(out, b"\tcs:Z:", 6), &op[first], &op_length[first], count,
                    &ref_codes[row[X]], &qry_codes[row[Y]], row[REVERSE],
                )
            out = put_char(out, c"\n")
    del text[out - start :]
    return text


def spans_agree(
    const int64_t[:, ::1] rows,
    const int64_t[::1] offsets,
    const uint8_t[::1] op,
    const int64_t[::1] op_length,
):
    """Whether every row lies within its records, with known operations that span it exactly."""
    cdef int64_t i, k, ref, qry
    cdef const int64_t* row
    for i in range(rows.shape[0]):
        row = &rows[i, 0]
        ref, qry = row[REF_START], row[QRY_START]
        if ref < 0 or qry < 0 or not 0 <= offsets[i] < offsets[i + 1] <= op.shape[0]:
            return False
        for k in range(offsets[i], offsets[i + 1]):
            if op_length[k] < 0 or op[k] not in (PAIRED, INSERTION, DELETION, MATCH, MISMATCH):
                return False
            ref += op_length[k] * (op[k] != INSERTION)
            qry += op_length[k] * (op[k] != DELETION)
        if not (ref == row[REF_END] <= row[REF_LENGTH] and qry == row[QRY_END] <= row[QRY_LENGTH]):
            return False
    return True
