"""A pair's VCF, written again with each variant's genes and consequences."""

import gzip
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path

from colinea.differences.vcf import write_lines
from colinea.errors import InputError
from colinea.genes.consequences import Consequence, Edits
from colinea.genome import LETTERS

#: For a record's name in the VCF and its variants, each gene's ID with its consequences by row.
Judge = Callable[[str, Edits], Iterator[tuple[str, dict[int, Consequence]]]]

_FIELDS = b"""\
##INFO=<ID=GENE,Number=.,Type=String,Description="Each gene that the variant lies in">
##INFO=<ID=EFFECT,Number=.,Type=String,Description="The worst effect on each of those genes">
##INFO=<ID=PROTEIN,Number=.,Type=String,Description="The change to each gene's protein">
"""
_OWN_FIELDS = re.compile(rb";GENE=[^\t]*")
_CODES = bytes.maketrans(LETTERS, bytes(range(len(LETTERS))))


def annotate_vcf(path: Path, csi: bool, judge: Judge | None) -> None:
    """Replace the fields of any earlier annotation. Without a `judge`, only take them out."""
    write_lines(path, csi, _rewritten(path, judge))


def _rewritten(path: Path, judge: Judge | None) -> Iterator[bytes]:
    own = _FIELDS.splitlines(keepends=True)
    try:
        with gzip.open(path) as file:
            annotated = False
            while (line := file.readline()).startswith(b"##"):
                annotated |= line in own
                yield b"" if line in own else line
            yield _FIELDS * bool(judge) + line
            for name, group in groupby(_lines(file), lambda line: line[: line.index(b"\t")]):
                lines = list(group)
                if annotated:
                    lines = [_OWN_FIELDS.sub(b"", line) for line in lines]
                if judge:
                    _add_fields(lines, judge(name.decode(), _edits(lines)))
                yield b"".join(lines)
    except (gzip.BadGzipFile, EOFError, ValueError, IndexError) as error:
        raise InputError(f"{path}: the file is damaged; compare the genomes again") from error


def _lines(file: gzip.GzipFile) -> Iterator[bytes]:
    """Quicker than the file's own lines."""
    while chunk := file.read(1 << 20):
        yield from (chunk + file.readline()).splitlines(keepends=True)


def _edits(lines: list[bytes]) -> Edits:
    edits = Edits([], [], [])
    for line in lines:
        _, position, _, old, new, _ = line.split(b"\t", 5)
        start = int(position) - 1
        end = start + len(old)
        if len(old) != len(new) and (len(old) == 1 or len(new) == 1):
            if old[0] == new[0]:
                start, new = start + 1, new[1:]
            elif old[-1] == new[-1]:
                end, new = end - 1, new[:-1]
        edits.start.append(start)
        edits.end.append(end)
        edits.bases.append(new.translate(_CODES))
    return edits


def _add_fields(lines: list[bytes], genes: Iterator[tuple[str, dict[int, Consequence]]]) -> None:
    first: dict[int, tuple[str, Consequence]] = {}
    others = defaultdict(list)
    for gene, found in genes:
        name = re.sub(r"[%;=,\s]", _escape, gene)
        for row, consequence in found.items():
            if row in first:
                others[row].append((name, *consequence))
            else:
                first[row] = name, consequence
    for row, (name, (effect, text)) in first.items():
        if row in others:
            names, effects, texts = zip((name, effect, text), *others[row], strict=True)
            name, effect = ",".join(names), ",".join(effects)
            text = ",".join(own or "." for own in texts) if any(texts) else ""
        fields = f";GENE={name};EFFECT={effect}{';PROTEIN=' if text else ''}{text}"
        info, *sample = lines[row].rsplit(b"\t", 2)
        lines[row] = b"\t".join([info + fields.encode(), *sample])


def _escape(found: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in found[0].encode())
