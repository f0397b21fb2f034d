"""The genes in the feature tables of GenBank and EMBL records.

Only the features and qualifiers that make genes are looked at, which is several times as fast as
building every feature. Biopython reads the locations that are more than one range.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from colinea.errors import InputError
from colinea.io.source import some_of, warn
from colinea.readers.annotated import described, names_the_record
from colinea.readers.annotation.model import (
    Annotation,
    Coding,
    Gene,
    Part,
    Parts,
    Transcript,
    make_gene,
    overlap,
)

_KEYS = "gene|CDS|mRNA|tRNA|rRNA|ncRNA|tmRNA|misc_RNA|precursor_RNA"
#: A key stands near the margin, and all that belongs to it is indented further.
_FEATURE = re.compile(rf"\n {{1,8}}+({_KEYS}) +(.*+(?:\n {{9}}.*+|\n *(?=\n))*+)")
_WANTED = "locus_tag|gene|product|pseudo|pseudogene|codon_start|transl_table|protein_id"
_QUALIFIER = re.compile(rf'\n ++/({_WANTED}|transcript_id)\b(?:=(?:"((?:[^"]++|"")*+)"|(.*)))?')
_RANGE = re.compile(r"(complement\()?(<?)(\d{1,18})\.\.(>?)(\d{1,18})(?(1)\))")


class _Feature(NamedTuple):
    key: str
    parts: Parts
    open_start: bool
    qualifiers: dict[str, str]


@dataclass
class _Locus:
    """The features of one gene, of which the first names it."""

    features: list[_Feature] = field(default_factory=list)

    def first(self, *names: str) -> str:
        """The value of the first of these qualifiers that some feature has."""
        for name in names:
            for feature in self.features:
                if value := feature.qualifiers.get(name):
                    return value
        return ""


def parse_flat(lines: Iterable[str], label: str) -> Annotation:
    """The genes of every record. A record need not have its sequence."""
    annotation, count = Annotation(label), 0
    for first, identifiers, table in _records(lines, label):
        name, length, circular = described(first, identifiers, 0, label)
        annotation.aliases[name] = [*first.replace(";", " ").split(), ""][1]
        if length > 1:
            annotation.lengths[name] = length
        if circular:
            annotation.circular.add(name)
        features = list(_features(table, f"{label}: record {name}", length, circular))
        annotation.check_size(count := count + len(features))
        annotation.genes += (_gene(locus, name) for locus in _loci(features))
    return annotation


def _records(lines: Iterable[str], label: str) -> Iterator[tuple[str, list[str], str]]:
    """Each record's first line, the lines that name it, and its feature table."""
    file = iter(lines)
    for line in file:
        first = line.replace("\xa0", " ").lstrip("\ufeff \t")
        if not first.startswith(("LOCUS ", "LOCUS\t", "ID   ")):
            continue
        identifiers, table = [], ["\n"]
        for line in file:
            if line[0] in " \t\xa0":
                table.append(line)
            elif line.startswith("FT"):
                table.append("  " + line[2:])
            elif line.startswith(("ORIGIN", "SQ ", "//")):
                break
            elif line.startswith("FEATURES"):
                table = ["\n"]
            elif names_the_record(line):
                identifiers.append(line.replace("\xa0", " "))
        if not line.startswith("//") and not any("//" in line for line in file):
            raise InputError(f"{label}: cut off before the last record's '//'; copy the file again")
        yield first, identifiers, "".join(table).replace("\xa0", " ").expandtabs()


def _features(table: str, place: str, length: int, circular: bool) -> Iterator[_Feature]:
    elsewhere = []
    for key, text in _FEATURE.findall(table):
        location = "".join(text.partition("/")[0].split())
        if ":" in location:
            elsewhere.append(location[:60])
            continue
        qualifiers: dict[str, str] = {}
        for name, quoted, plain in reversed(_QUALIFIER.findall(text)):
            qualifiers[name] = quoted.replace('""', '"') or plain.strip()
        yield _Feature(key, *_located(location, place, length, circular), qualifiers)
    if elsewhere:
        warn(f"{place}: left out features that lie partly on another record: {some_of(elsewhere)}")


def _located(text: str, place: str, length: int, circular: bool) -> tuple[Parts, bool]:
    """A location's parts, and whether its 5' end is marked as partial."""
    if (found := _RANGE.fullmatch(text)) and 0 < int(found[3]) <= int(found[5]):
        reverse = bool(found[1])
        return ((int(found[3]) - 1, int(found[5]), reverse),), bool(found[4 if reverse else 2])
    from Bio.SeqFeature import AfterPosition, BeforePosition, Location

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found_parts = Location.fromstring(text, length, circular).parts  # type: ignore[no-untyped-call]
        parts = tuple((int(part.start), int(part.end), part.strand == -1) for part in found_parts)
        if not all(0 <= start < end for start, end, _ in parts):
            raise ValueError("an empty part")
    except (ValueError, AssertionError, TypeError, IndexError, AttributeError):
        raise InputError(
            f"{place}: {text[:60]!r} is not the location of a gene; correct it, or leave it out"
        ) from None
    five_prime = found_parts[0].end if parts[0][2] else found_parts[0].start
    return parts, isinstance(five_prime, AfterPosition | BeforePosition)


def _loci(features: list[_Feature]) -> list[_Locus]:
    """Features belong together if they overlap and have one locus tag, or else one gene name."""
    loci: list[_Locus] = []
    by_ends: dict[tuple[Part, Part], _Locus] = {}
    # Genes come first, since a file need not have a gene before its parts.
    by_name: dict[str, list[_Locus]] = {}
    for feature in sorted(features, key=lambda feature: feature.key != "gene"):
        names = [name for key in ("locus_tag", "gene") if (name := feature.qualifiers.get(key))]
        locus = None
        if feature.key != "gene":
            locus = _owner(feature, by_name.get(names[0], []) if names else [], by_ends)
        if not locus:
            loci.append(locus := _Locus())
            for name in names:
                by_name.setdefault(name, []).append(locus)
            by_ends[_ends(feature)] = locus
        locus.features.append(feature)
    return loci


def _owner(
    feature: _Feature, named: list[_Locus], by_ends: dict[tuple[Part, Part], _Locus]
) -> _Locus | None:
    for locus in named:
        if overlap(locus.features[0].parts, feature.parts):
            return locus
    return None if "locus_tag" in feature.qualifiers else by_ends.get(_ends(feature))


def _ends(feature: _Feature) -> tuple[Part, Part]:
    return feature.parts[0], feature.parts[-1]


def _gene(locus: _Locus, record: str) -> Gene:
    features = locus.features
    parts = features[0].parts
    products = [f.qualifiers.get("product") for f in features if f.key == "CDS"]
    product = next(filter(None, products), "") or locus.first("product")
    gene_id = locus.first("locus_tag", "gene", "protein_id") or f"{record}:{parts[0][0] + 1}"
    marked = [not {"pseudo", "pseudogene"}.isdisjoint(f.qualifiers) for f in features]
    coding = [mark for mark, f in zip(marked, features, strict=True) if f.key == "CDS"]
    pseudo = marked[0] or (bool(coding) and all(coding))
    kept = [f for mark, f in zip(marked, features, strict=True) if pseudo or not mark]
    names = gene_id, locus.first("gene"), product
    return make_gene(names, pseudo, record, parts, _transcripts(kept))


def _transcripts(features: list[_Feature]) -> list[Transcript]:
    """These formats do not say which mRNA has which CDS, so each takes the first that fits."""
    rnas = [feature for feature in features if feature.key not in ("gene", "CDS")]
    transcripts = []
    for cds in (feature for feature in features if feature.key == "CDS"):
        name = cds.qualifiers.get("protein_id", "")
        exons: Parts = ()
        fitting = (rna for rna in rnas if rna.key == "mRNA" and _holds(rna.parts, cds.parts))
        if rna := next(fitting, None):
            rnas.remove(rna)
            name, exons = rna.qualifiers.get("transcript_id", name), rna.parts
        start, code = (cds.qualifiers.get(key, "") for key in ("codon_start", "transl_table"))
        phase, number = {"2": 1, "3": 2}.get(start, 0), int(code[:9]) if code.isdecimal() else 0
        coding = Coding(cds.parts, phase, number, cds.open_start)
        transcripts.append(Transcript(name, "mRNA", exons, coding))
    for rna in rnas:
        kind = {"misc_RNA": "transcript", "precursor_RNA": "primary_transcript"}.get(rna.key)
        name = rna.qualifiers.get("transcript_id", "")
        transcripts.append(Transcript(name, kind or rna.key, rna.parts))
    return transcripts


def _holds(exons: Parts, coding: Parts) -> bool:
    """Whether the exons have all of a coding sequence, and each of its introns."""
    inside = all(any(a <= start and end <= b for a, b, _ in exons) for start, end, _ in coding)
    return inside and _introns(coding) <= _introns(exons)


def _introns(parts: Parts) -> set[tuple[int, int]]:
    return {(one[1], other[0]) for one, other in pairwise(sorted(parts))}
