"""Settings of the differences stage, and the names of the files that it writes."""

from dataclasses import dataclass

from colinea.settings import Settings, setting

ALIGNMENTS = "alignments.paf"
#: The one-to-one map, where the `mapping` setting puts other alignments into `ALIGNMENTS`.
MAP = "map.paf"
VARIANTS = "variants.vcf.gz"
STRUCTURAL = "structural.vcf.gz"
COMPARED = "compared.bed"
NOT_COMPARED = "not_compared.tsv"
REARRANGEMENTS = "rearrangements.tsv"
BLOCKS = "blocks.tsv"
RECORDS = "records.tsv"
UNALIGNED = "unaligned.tsv"
SUMMARY = "summary.json"
GENES = "genes.tsv"
LIFTED = "lifted.gff3"

#: The files that are always written.
FILES = (
    *(VARIANTS, STRUCTURAL, COMPARED, NOT_COMPARED),
    *(REARRANGEMENTS, BLOCKS, RECORDS, UNALIGNED, SUMMARY),
)
#: What an annotation adds. The table is written last.
GENE_FILES = (LIFTED, GENES)
#: Each VCF gets one of its two indexes. Which depends on the length of the reference's records.
INDEXES_OF = {vcf: (f"{vcf}.tbi", f"{vcf}.csi") for vcf in (VARIANTS, STRUCTURAL)}
VARIANT_INDEXES = tuple(index for both in INDEXES_OF.values() for index in both)


@dataclass(frozen=True, kw_only=True)
class DifferenceSettings(Settings):
    """What is large enough to be listed."""

    min_event_length: int = setting(
        50, "shortest event in rearrangements.tsv and region in unaligned.tsv", minimum=1
    )
    max_allele_length: int = setting(
        100_000, "an event with a longer allele is in structural.vcf.gz alone", minimum=50
    )
