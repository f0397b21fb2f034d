"""BGZF (SAMv1, section 4.1): gzip in blocks, so that an index can point into it.

Blocks do not depend on one another, so any thread can compress any part of a file.
"""

import struct
from typing import NamedTuple

import numpy as np

from colinea.arrays import Ints, offsets_of
from colinea.io.deflate import quickest_zlib
from colinea.io.source import BGZF_END

#: However little this much text compresses, its block stays under 64 KiB.
BLOCK_TEXT = 0xFF00
_HEADER = BGZF_END[:16]
_OVERHEAD = 26
_RAW_DEFLATE = -15


class Blocks(NamedTuple):
    """Compressed text, and where each of its blocks starts, followed by where the last ends."""

    data: bytes
    offsets: Ints

    def virtual_offsets(self, positions: Ints) -> Ints:
        """Positions in the text, as if the blocks stood at the start of the file."""
        return self.offsets[positions // BLOCK_TEXT] << 16 | positions % BLOCK_TEXT


def compressed(text: bytes | memoryview) -> Blocks:
    """The text as blocks. Compression is most of the cost of a file, hence the lowest level."""
    library, view, blocks = quickest_zlib(), memoryview(text), []
    for start in range(0, len(view), BLOCK_TEXT):
        part = view[start : start + BLOCK_TEXT]
        packed = library.compress(part, 1, _RAW_DEFLATE)
        size = struct.pack("<H", len(packed) + _OVERHEAD - 1)
        blocks.append(_HEADER + size + packed + struct.pack("<II", library.crc32(part), len(part)))
    return Blocks(b"".join(blocks), offsets_of(np.array([*map(len, blocks)], np.int64)))
