"""The reference's genes at their places in the query, as GFF3."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from colinea import __version__
from colinea.genes.bases import Record, Strand
from colinea.genes.exons import enclosing
from colinea.genes.names import PARTIAL
from colinea.genes.pairing import Pairing
from colinea.genes.spelling import Span, spell
from colinea.genes.verdict import Verdict
from colinea.io.atomic import atomic_path
from colinea.readers.annotation.model import Gene

_RESERVED = re.compile(r"[%;=&,\x00-\x1f\x7f]")
_NOT_IN_SEQID = re.compile(r"[^a-zA-Z0-9.:^*$@!+_?|-]")


class Place(NamedTuple):
    """An interval of the query. Its end is past the record's if it crosses the origin."""

    start: int
    end: int
    reverse: bool


class _Model(NamedTuple):
    verdict: Verdict
    exons: list[Place]
    coding: list[Place]
    #: The phase of the first piece of `coding`.
    phase: int


class Lifted(NamedTuple):
    """A gene in the query, with its lines."""

    record: Record
    place: Place
    text: str


class Lifter:
    """Lifts genes one by one, and gives each feature an ID of its own."""

    def __init__(self, pairing: Pairing, gene_ids: Iterable[str]) -> None:
        self._pairing, self._taken = pairing, set(gene_ids)

    def lift(
        self, gene: Gene, record: Record, verdicts: list[Verdict], main: Verdict
    ) -> Lifted | None:
        """Of a gene that is split, the longest piece. None if nothing of it is there."""
        if not (placed := [verdict for verdict in (main, *verdicts) if verdict.spans]):
            return None
        strand = max(placed[0].spans, key=lambda span: span.end - span.start).strand
        models = [self._model(verdict, record, strand) for verdict in verdicts]
        models = [model for model in models if model.exons]
        if not models:
            return None
        target = strand.record
        start, end = enclosing((place[:2] for model in models for place in model.exons), target)
        place = Place(start, end, strand.reverse)
        lines = _Lines(target, start)
        attributes = f"ID={_value(gene.id)}{_optional('Name', gene.name)}"
        attributes += f"{_optional('product', gene.product)};gene_biotype={_value(gene.type)}"
        attributes += f";status={main.status}"
        attributes += f";effects={','.join(main.effects)}" if main.effects else ""
        lines.add("pseudogene" if gene.pseudo else "gene", place, attributes)
        for number, model in enumerate(models, 1):
            if model.verdict.transcript.type != "gene":
                self._add_transcript(lines, model, gene, number)
        return Lifted(target, place, "".join(lines.lines))

    def _model(self, verdict: Verdict, record: Record, strand: Strand) -> _Model:
        transcript = verdict.transcript
        spans = [span for span in verdict.spans if span.strand.record.name == strand.record.name]
        places = _places(spans)
        if not (transcript.coding and places):
            return _Model(verdict, places, [], 0)
        exons = places
        if transcript.exons and transcript.exons != transcript.coding.parts:
            spelling = spell(transcript.exons, record, self._pairing, coding=False)
            whole = spelling.firm_spans if spelling.cut_off else spelling.spans
            exons = _around(
                places, _places([s for s in whole if s.strand.key == spans[0].strand.key])
            )
        return _Model(verdict, exons, places, (transcript.coding.phase - spans[0].offset) % 3)

    def _add_transcript(self, lines: "_Lines", model: _Model, gene: Gene, number: int) -> None:
        transcript, status = model.verdict.transcript, model.verdict.status
        wanted = transcript.id if transcript.id not in ("", gene.id) else f"{gene.id}.{number}"
        name = self._new_id(wanted)
        attributes = f"ID={_value(name)};Parent={_value(gene.id)};status={status}"
        attributes += ";partial=true" if status == PARTIAL else ""
        parent = f"Parent={_value(name)}"
        spans = (lines.past_origin(place)[:2] for place in model.exons)
        starts, ends = zip(*spans, strict=True)
        whole = Place(min(starts), max(ends), model.exons[0].reverse)
        lines.add(transcript.type, whole, attributes)
        for place in model.exons:
            lines.add("pseudogenic_exon" if gene.pseudo else "exon", place, parent)
        if transcript.coding and model.coding:
            attributes = f"ID={_value(self._new_id(f'{name}.cds'))};{parent}"
            attributes += _optional("product", gene.product)
            attributes += f";transl_table={transcript.coding.code}"
            phase = model.phase
            for place in model.coding:
                lines.add("CDS", place, attributes, phase)
                phase = (phase - (place.end - place.start)) % 3

    def _new_id(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            name = f"{wanted}_{(number := number + 1)}"
        self._taken.add(name)
        return name


def _places(spans: list[Span]) -> list[Place]:
    places = []
    for strand, start, end, _ in spans:
        length = strand.record.length
        low, high = strand.forward(start, end)
        if low < high:
            places.append(Place(low % length, low % length + high - low, strand.reverse))
    return places


def _around(coding: list[Place], exons: list[Place]) -> list[Place]:
    """The exons, changed where need be so that they hold the coding sequence and its introns."""
    reverse = coding[0].reverse
    rising = coding[::-1] if reverse else list(coding)
    if rising != sorted(rising) or any(place.reverse != reverse for place in coding):
        return coding
    low, high = rising[0].start, rising[-1].end
    # Where the ribosome slips, two pieces of the coding sequence lie in one exon.
    merged = [rising[0]]
    for place in rising[1:]:
        last = merged[-1]
        if any(exon.start < last.end and place.start < exon.end for exon in exons):
            merged[-1] = last._replace(end=place.end)
        else:
            merged.append(place)
    for exon in exons:
        if exon.start < low < exon.end:
            merged[0] = merged[0]._replace(start=exon.start)
        if exon.start < high < exon.end:
            merged[-1] = merged[-1]._replace(end=exon.end)
    outside = [exon for exon in exons if exon.end <= low or exon.start >= high]
    return sorted(merged + outside, reverse=reverse)


class _Lines:
    """The lines of a gene that starts at `start`."""

    def __init__(self, record: Record, start: int) -> None:
        self._seqid, self._length, self._start = _seqid(record.name), record.length, start
        self.lines: list[str] = []

    def past_origin(self, place: Place) -> Place:
        """A place beyond the origin that the gene crosses is counted on from the record's end."""
        if place.start >= self._start:
            return place
        return Place(place.start + self._length, place.end + self._length, place.reverse)

    def add(self, kind: str, place: Place, attributes: str, phase: int | str = ".") -> None:
        start, end, reverse = self.past_origin(place)
        self.lines.append(
            f"{self._seqid}\tcolinea\t{kind}\t{start + 1}\t{end}\t.\t{'+-'[reverse]}\t{phase}\t"
            f"{attributes}\n"
        )


def _escape(found: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in found[0].encode())


@lru_cache(maxsize=64)
def _value(text: str) -> str:
    return _RESERVED.sub(_escape, text)


def _optional(key: str, text: str) -> str:
    return f";{key}={_value(text)}" if text else ""


@lru_cache(maxsize=1024)
def _seqid(name: str) -> str:
    return _NOT_IN_SEQID.sub(_escape, name)


def write_lifted(path: Path, genes: list[Lifted]) -> None:
    """Write the genes in their order along the query."""
    with atomic_path(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_text(sorted(genes, key=lambda gene: (gene.record.number, gene.place))))


def _text(genes: list[Lifted]) -> Iterator[str]:
    yield f"##gff-version 3\n#!processor colinea {__version__}\n"
    records = {gene.record.number: gene.record for gene in genes}
    circles = {gene.record.number for gene in genes if gene.place.end > gene.record.length}
    for record in records.values():
        yield f"##sequence-region {_seqid(record.name)} 1 {record.length}\n"
    for gene in genes:
        record = gene.record
        if records.pop(record.number, None) and (record.circular or record.number in circles):
            yield f"{_seqid(record.name)}\tcolinea\tregion\t1\t{record.length}\t.\t+\t.\t"
            yield "Is_circular=true\n"
        yield gene.text
