from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset


cdef extern from "gotoh.h" nogil:
    ctypedef struct Scores:
        int match, mismatch, open, extend

    ctypedef struct Block:
        void* data

    ctypedef struct Workspace:
        Scores scores
        int64_t trace_cells
        bint wide
        Block segments
        int64_t segment_count, score, end_i, end_j

    bint cpu_is_wide()
    int64_t before_separator(const uint8_t* at, int64_t limit, int direction)
    void free_workspace(Workspace* work)
    int align_global(Workspace* work, const uint8_t* a, int64_t n, const uint8_t* b, int64_t m)
    int align_extension(
        Workspace* work, const uint8_t* a, int64_t n, const uint8_t* b, int64_t m,
        int direction, int64_t depth, int drop,
    )


cdef inline Workspace new_workspace(scoring):
    cdef Workspace work
    memset(&work, 0, sizeof(work))
    work.scores = Scores(scoring.match, scoring.mismatch, scoring.gap_open, scoring.gap_extend)
    work.trace_cells = 1 << 23
    work.wide = cpu_is_wide()
    return work


cdef inline int checked(int status) except -1 nogil:
    if status < 0:
        with gil:
            raise MemoryError()
    return status


cdef inline int64_t* segment(Workspace* work, int64_t number) noexcept nogil:
    """A segment of the last result, counted from the start of its path."""
    return <int64_t*> work.segments.data + 3 * (work.segment_count - 1 - number)
