"""Settings of the differences stage, and the names of the files that it writes."""

from dataclasses import dataclass

from colinea.settings import Settings, setting

VARIANTS = "variants.vcf.gz"
COMPARED = "compared.bed"
REARRANGEMENTS = "rearrangements.tsv"
BLOCKS = "blocks.tsv"
RECORDS = "records.tsv"
UNALIGNED = "unaligned.tsv"
SUMMARY = "summary.json"

#: The files that are always written.
FILES = (VARIANTS, COMPARED, REARRANGEMENTS, BLOCKS, RECORDS, UNALIGNED, SUMMARY)
#: One of these is written too. Which one depends on the length of the reference's records.
VARIANT_INDEXES = (f"{VARIANTS}.tbi", f"{VARIANTS}.csi")


@dataclass(frozen=True, kw_only=True)
class DifferenceSettings(Settings):
    """What is large enough to be listed."""

    min_event_length: int = setting(
        50, "shortest event in rearrangements.tsv and region in unaligned.tsv", minimum=1
    )
