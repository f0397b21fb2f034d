"""A VCF's blocks and its TBI or CSI index, made together so that the file is not read again.

The layouts are those of the tabix and CSIv1 specifications, and the bins those of SAMv1 5.3.
"""

import struct
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple, Self

import numpy as np

from colinea.arrays import Ints
from colinea.formats._tabix import locate_lines
from colinea.io import bgzf
from colinea.io.source import BGZF_END

#: The smallest bins, and the windows of the linear index, have 2 to this power of bases.
_WINDOW_BITS = 14
_TBI_DEPTH = 5
#: The longest record that a TBI index can address.
TBI_LIMIT = 1 << (_WINDOW_BITS + 3 * _TBI_DEPTH)
#: The format VCF, its columns of name, start and end, the mark of a header line, lines to skip.
_VCF_LAYOUT = struct.pack("<6i", 2, 1, 2, 0, ord("#"), 0)


class Lines(NamedTuple):
    """Whole lines, compressed, and what the index must know of them. Any thread can make these."""

    data: bytes
    names: list[bytes]
    #: For neighbouring lines that start and end in the same windows: their place in `names`, their
    #: first and last window, the virtual offset of the first line, and their number.
    table: Ints

    @classmethod
    def of(cls, text: bytes | memoryview) -> Self:
        """From lines of the header, of the body, or of both."""
        name_size, start, end, offset, count, opens_record = locate_lines(text, _WINDOW_BITS).T
        places = np.column_stack([offset, offset + name_size])[opens_record > 0].tolist()
        blocks = bgzf.compressed(text)
        windows = start >> _WINDOW_BITS, (end - 1) >> _WINDOW_BITS
        columns = np.cumsum(opens_record) - 1, *windows, blocks.virtual_offsets(offset), count
        return cls(blocks.data, [bytes(text[a:b]) for a, b in places], np.column_stack(columns))


@dataclass
class _Record:
    """The index of one record. A chunk is two virtual offsets."""

    chunks: dict[int, list[int]] = field(default_factory=dict)
    #: For each window, the offset of the first line that reaches it or a later one.
    linear: list[int] = field(default_factory=list)
    lines: int = 0
    end: int = 0


class IndexedWriter:
    """Writes lines that are sorted within each record, and then gives their index."""

    def __init__(self, file: BinaryIO, csi: bool) -> None:
        self._file, self._csi, self._size = file, csi, 0
        self._numbers: dict[bytes, int] = {}
        self._tables = [np.empty((0, 5), np.int64)]

    def write(self, lines: Lines) -> None:
        """Add lines to the file."""
        numbers = [self._numbers.setdefault(name, len(self._numbers)) for name in lines.names]
        table = lines.table + np.array([0, 0, 0, self._size << 16, 0])
        table[:, 0] = np.array(numbers, np.int64)[table[:, 0]]
        self._tables.append(table)
        self._size += self._file.write(lines.data)

    def finish(self) -> bytes:
        """End the file, and give its index."""
        self._file.write(BGZF_END)
        table = np.concatenate(self._tables)
        needed = -(-int(table[:, 2].max(initial=0)).bit_length() // 3)
        depth = max(needed, _TBI_DEPTH + 1) if self._csi else _TBI_DEPTH
        if needed > depth:
            raise ValueError("a line lies past what a TBI index can address")
        names = b"".join(name + b"\0" for name in self._numbers)
        layout = _VCF_LAYOUT + struct.pack("<i", len(names)) + names
        count = struct.pack("<i", len(self._numbers))
        if self._csi:
            head = b"CSI\1" + struct.pack("<3i", _WINDOW_BITS, depth, len(layout)) + layout + count
        else:
            head = b"TBI\1" + count + layout
        records = (_packed(record, depth) for record in self._records(table, depth))
        lines_without_place = bytes(8)
        return bgzf.compressed(b"".join([head, *records, lines_without_place])).data + BGZF_END

    def _records(self, table: Ints, depth: int) -> list[_Record]:
        number, first, last, offset, count = table.T
        following = np.append(offset, self._size << 16)[1:]
        columns = number, _bins(first, last, depth), last, offset, following, count
        records = [_Record() for _ in self._numbers]
        for key, own_bin, window, low, high, lines in zip(*np.array(columns).tolist(), strict=True):
            record = records[key]
            chunks = record.chunks.setdefault(own_bin, [])
            # A reader unpacks whole blocks, so chunks that meet in one might as well be one.
            if chunks and chunks[-1] >> 16 == low >> 16:
                chunks[-1] = high
            else:
                chunks += low, high
            record.linear += [low] * (window + 1 - len(record.linear))
            record.lines, record.end = record.lines + lines, high
        return records


def _packed(record: _Record, depth: int) -> bytes:
    """CSI has no linear index, but a lowest offset in each bin."""
    is_csi, linear, totals_bin = depth > _TBI_DEPTH, record.linear, _first_bin(depth + 1) + 1
    bins = record.chunks | {totals_bin: [linear[0], record.end, record.lines, 0]}
    parts = [struct.pack("<i", len(bins))]
    for number, chunks in bins.items():
        parts.append(struct.pack("<I", number))
        if is_csi:
            lowest = 0 if number == totals_bin else linear[_first_window(number, depth)]
            parts.append(struct.pack("<Q", lowest))
        parts.append(struct.pack(f"<i{len(chunks)}Q", len(chunks) // 2, *chunks))
    if not is_csi:
        parts.append(struct.pack(f"<i{len(linear)}Q", len(linear), *linear))
    return b"".join(parts)


def _first_window(number: int, depth: int) -> int:
    level = next(level for level in range(depth, -1, -1) if number >= _first_bin(level))
    return (number - _first_bin(level)) << 3 * (depth - level)


def _first_bin(level: int) -> int:
    return ((1 << 3 * level) - 1) // 7


def _bins(first: Ints, last: Ints, depth: int) -> Ints:
    """The smallest bin that holds each series of windows."""
    bins = np.zeros_like(first)
    for level in range(1, depth + 1):
        shift = 3 * (depth - level)
        bins = np.where(first >> shift == last >> shift, _first_bin(level) + (first >> shift), bins)
    return bins
