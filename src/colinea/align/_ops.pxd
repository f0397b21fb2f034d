# The CIGAR operations of table.py.

cdef enum:
    PAIRED = 0
    INSERTION = 1
    DELETION = 2
    MATCH = 7
    MISMATCH = 8
