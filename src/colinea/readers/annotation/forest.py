"""Features that name their parents, and the genes that they make."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from colinea.readers.annotation.model import (
    Coding,
    Gene,
    Part,
    Parts,
    Transcript,
    hull,
    make_gene,
)

#: Two pieces of one coding sequence overlap where the ribosome slips back, by this much at most.
_MAX_SLIP = 10
#: Parents are followed this far, which also ends a cycle.
_MAX_DEPTH = 8


class Piece(NamedTuple):
    """A line of a coding sequence. `name` is its ID."""

    part: Part
    phase: str
    name: str


_Lines = tuple[list[Piece], dict[str, str]]


@dataclass(slots=True, eq=False)
class Node:
    """A feature. One that is only named as a parent has no `type`."""

    record: str
    name: str
    type: str = ""
    parent: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    parts: list[Part] = field(default_factory=list)
    exons: list[Part] = field(default_factory=list)
    stops: list[Part] = field(default_factory=list)
    #: The lines of CDS with their attributes, by ID.
    coding: dict[str, _Lines] = field(default_factory=dict)

    def describe(self, kind: str, part: Part | None, parent: str, given: dict[str, str]) -> None:
        """Take in a line. Several lines of one ID and type are the parts of one feature."""
        if not self.type or (self.type == kind and not self.parts):
            self.type, self.attributes = kind, given
            self.parent = "" if parent == self.name and kind == "gene" else parent
        if part and kind == self.type:
            self.parts.append(part)

    @property
    def is_gene(self) -> bool:
        """Such as `gene`, `ncRNA_gene` and `pseudogene`."""
        return self.type.endswith("gene")

    @property
    def is_transcript(self) -> bool:
        """By its type, or by its children."""
        return bool(self.exons or self.coding) or self.type.endswith(("RNA", "transcript"))


class Forest:
    """IDs count within a record, since files that were joined may repeat them."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[str, str, str], Node] = {}

    def node(self, record: str, name: str, within: str = "") -> Node:
        """The feature of that name, new if need be."""
        if (node := self._nodes.get((record, name, within))) is None:
            node = self._nodes[record, name, within] = Node(record, name)
        return node

    def unnamed(self, record: str, kind: str, part: Part) -> Node:
        """A feature without an ID, which is named after its place."""
        return self.node(record, f"{record}:{part[0] + 1}", within=f"{kind}{part}")

    def lone_coding(self, record: str, name: str, part: Part) -> Node:
        """The owner of a CDS that has no parent."""
        return self.node(record, name, within="CDS") if name else self.unnamed(record, "CDS", part)

    def genes(self) -> list[Gene]:
        """Every gene, and every transcript that is in none as a gene of its own."""
        families: dict[Node, list[Node]] = {}
        tagged = {
            (node.record, tag): node
            for node in self._nodes.values()
            if node.is_gene and (tag := node.attributes.get("locus_tag"))
        }
        for node in self._nodes.values():
            if node.is_gene or node.is_transcript:
                root = self._root(node)
                if not root.is_gene:
                    root = tagged.get((root.record, _first([root], "locus_tag")), root)
                family = families.setdefault(root, [])
                if node.exons or node.coding or not node.is_gene:
                    family.append(node)
        genes = (_gene(root, family) for root, family in families.items())
        return [gene for gene in genes if gene]

    def _root(self, node: Node) -> Node:
        """The gene above a feature, or else the highest transcript."""
        for _ in range(_MAX_DEPTH):
            if node.is_gene or not node.parent:
                break
            parent = self._nodes.get((node.record, node.parent, ""))
            if not parent or not (parent.is_gene or parent.is_transcript):
                break
            node = parent
        return node


def _first(nodes: list[Node], *keys: str) -> str:
    """The first value of these keys among the features and their CDS lines."""
    for key in keys:
        for node in nodes:
            for attributes in (node.attributes, *(lines[1] for lines in node.coding.values())):
                if value := attributes.get(key):
                    return value
    return ""


def _gene(root: Node, family: list[Node]) -> Gene | None:
    nodes = [root, *family]
    transcripts = [transcript for node in family for transcript in _transcripts(node)]
    if not transcripts and not root.parts:
        return None
    gene_id = _first(nodes, "locus_tag") or root.name
    name = _first([root], "gene_name", "gene") or root.attributes.get("Name") or ""
    name = name or _first(family, "gene_name", "gene")
    products = (lines[1].get("product") for node in nodes for lines in node.coding.values())
    product = next(filter(None, products), "") or _first(nodes, "product", "description")
    kinds = root.type, _first([root], "gene_biotype", "gene_type", "biotype")
    coding = [lines[1] for node in family for lines in node.coding.values()]
    pseudo = any("pseudogen" in kind for kind in kinds) or _is_pseudo(root.attributes)
    pseudo = pseudo or (bool(coding) and all(map(_is_pseudo, coding)))
    names = gene_id, "" if name == gene_id else name, product
    return make_gene(names, pseudo, root.record, _in_order(root.parts, root), transcripts)


def _is_pseudo(attributes: dict[str, str]) -> bool:
    return "pseudogene" in attributes or attributes.get("pseudo", "false").lower() != "false"


def _transcripts(node: Node) -> list[Transcript]:
    exons = _in_order(node.exons, node)
    if not node.coding:
        parts = exons or _in_order(node.parts, node)
        kind = node.type if node.type and not node.is_gene else "transcript"
        return [Transcript(node.name, kind, parts)] if parts else []
    products = _products(list(node.coding.values()))
    named_by_node = len(products) == 1 and node.type and not node.is_gene
    return [
        Transcript(
            node.name if named_by_node else lines[1].get("protein_id") or lines[0][0].name,
            "mRNA",
            exons,
            _coding(lines, node),
        )
        for lines in products
    ]


def _products(by_id: list[_Lines]) -> list[_Lines]:
    """The lines of one CDS should share an ID, but many files give each its own."""
    if len(by_id) == 1:
        return by_id
    hulls = sorted(hull(piece.part for piece in pieces) for pieces, _ in by_id)
    overlapping = any(one[1] - other[0] > _MAX_SLIP for one, other in pairwise(hulls))
    if overlapping or len({attributes.get("protein_id") for _, attributes in by_id}) > 1:
        return by_id
    attributes = {key: value for _, own in by_id for key, value in own.items()}
    return [([piece for pieces, _ in by_id for piece in pieces], attributes)]


def _coding(lines: _Lines, node: Node) -> Coding:
    pieces, attributes = lines
    phases = {piece.part: {"1": 1, "2": 2}.get(piece.phase, 0) for piece in pieces}
    parts = _in_order(list(phases), node, attributes)
    code = attributes.get("transl_table", "")
    return Coding(
        _with_stop(parts, _in_order(node.stops, node)),
        phases[parts[0]],
        int(code[:9]) if code.isdecimal() else 0,
        ("end_range" if parts[0][2] else "start_range") in attributes,
        tuple(phases[part] for part in parts) if len(parts) > 1 and not min(parts)[0] else (),
    )


def _in_order(parts: list[Part], node: Node, attributes: dict[str, str] | None = None) -> Parts:
    """Parts as they are transcribed. Only the file knows that of a gene spliced in trans."""
    if len(parts) < 2:
        return tuple(parts)
    parts = list(dict.fromkeys(parts))
    exception = (attributes or node.attributes).get("exception", "")
    if "trans-splicing" in exception or len({part[2] for part in parts}) > 1:
        return tuple(parts)
    return tuple(sorted(parts, reverse=parts[0][2]))


def _with_stop(parts: Parts, stops: Parts) -> Parts:
    """GTF, and some GFF3, leave the stop codon out of the CDS."""
    for start, end, reverse in stops:
        for row, (low, high, _) in enumerate(parts):
            if end == low if reverse else start == high:
                joined = min(start, low), max(end, high), reverse
                parts = (*parts[:row], joined, *parts[row + 1 :])
        if end < parts[-1][0] if reverse else start > parts[-1][1]:
            parts = (*parts, (start, end, reverse))
    return parts
