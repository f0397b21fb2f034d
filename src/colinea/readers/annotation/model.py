"""Genes as every format of annotation gives them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from colinea.errors import InputError

#: Start, end, and whether it is on the minus strand; 0-based, half-open and within a record.
Part = tuple[int, int, bool]
#: The parts of one feature, in the order in which they are transcribed.
Parts = tuple[Part, ...]

#: The human annotations have about four million.
MAX_FEATURES = 20_000_000


class Coding(NamedTuple):
    """A coding sequence with its stop codon."""

    parts: Parts
    #: The bases before the first whole codon.
    phase: int = 0
    #: NCBI's number of the genetic code, or 0 where the file does not say.
    code: int = 0
    #: The file says that the true start lies further out.
    open_start: bool = False
    #: Each part's phase, where an origin between them may show that another is the first.
    phases: tuple[int, ...] = ()


class Transcript(NamedTuple):
    """`exons` is empty where the file has a coding sequence alone."""

    id: str
    type: str
    exons: Parts
    coding: Coding | None = None

    @property
    def parts(self) -> Parts:
        """All that is known to be transcribed."""
        return self.exons or (self.coding.parts if self.coding else ())


class Gene(NamedTuple):
    """A gene has a transcript at least. That of a pseudogene has no coding sequence."""

    id: str
    name: str
    product: str
    pseudo: bool
    record: str
    transcripts: tuple[Transcript, ...]

    @property
    def type(self) -> str:
        """`protein_coding`, `pseudogene`, or the type of the first transcript, such as `tRNA`."""
        if self.pseudo:
            return "pseudogene"
        coding = any(transcript.coding for transcript in self.transcripts)
        return "protein_coding" if coding else self.transcripts[0].type


@dataclass
class Annotation:
    """The genes of a file, and what it says of their records."""

    label: str
    genes: list[Gene] = field(default_factory=list)
    lengths: dict[str, int] = field(default_factory=dict)
    circular: set[str] = field(default_factory=set)
    #: A second name of a record: that on its LOCUS line.
    aliases: dict[str, str] = field(default_factory=dict)

    def check_size(self, features: int) -> None:
        """Refuse a file before it fills the memory."""
        if features > MAX_FEATURES:
            raise InputError(
                f"{self.label}: over {MAX_FEATURES:,} features; keep only genes and their parts"
            )


def make_gene(
    names: tuple[str, str, str],
    pseudo: bool,
    record: str,
    parts: Parts,
    transcripts: Sequence[Transcript],
) -> Gene:
    """`names` are the ID, name and product. Without a transcript, `parts` make one."""
    if pseudo:
        transcripts = [Transcript(t.id, "pseudogenic_transcript", t.parts) for t in transcripts]
    gene_id, name, product = (" ".join(text.split()) for text in names)
    transcripts = transcripts or [Transcript("", "gene", parts)]
    return Gene(gene_id, name, product, pseudo, record, tuple(transcripts))


def hull(parts: Iterable[Part]) -> tuple[int, int]:
    """The lowest start and the highest end."""
    if isinstance(parts, tuple) and len(parts) == 1:
        return parts[0][0], parts[0][1]
    starts, ends, _ = zip(*parts, strict=True)
    return min(starts), max(ends)


def bases_of(parts: Parts) -> int:
    """The summed length."""
    return sum(end - start for start, end, _ in parts)


def overlap(one: Iterable[Part], other: Iterable[Part]) -> bool:
    """Whether the hulls of two features share a base."""
    (start, end), (other_start, other_end) = hull(one), hull(other)
    return start < other_end and other_start < end
