"""Which exports to write, and the files that each one is."""

from dataclasses import dataclass

from colinea.settings import Settings, setting

FILES: dict[str, tuple[str, ...]] = {
    "bam": ("alignments.bam", "alignments.bam.bai"),
    "delta": ("alignments.delta", "delta.ref.fa", "delta.qry.fa"),
    "chain": ("alignments.chain",),
    "maf": ("alignments.maf",),
    "fasta": ("reoriented.fa",),
}


@dataclass(frozen=True, kw_only=True)
class ExportSettings(Settings):
    """The files that other tools read."""

    exports: tuple[str, ...] = setting(
        (),
        "further files to write: the alignments as bam, delta, chain or maf; "
        "fasta is the query, reoriented to follow the reference",
        choices=tuple(FILES),
    )
