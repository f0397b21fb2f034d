"""Which references bring their genes in their own file. The jobs must be known beforehand."""

import re
import warnings
from pathlib import Path

from colinea.errors import InputError
from colinea.io.source import open_source
from colinea.readers.packages import one_genome

#: The start of a feature in GenBank or EMBL, and the middle of one in GFF3.
_GENE = re.compile(rb"[\r\n](?:FT| ) {1,7}(?:gene|CDS|\w*RNA) +\S*\d|\t(?:\w*gene|CDS|\w*RNA)\t\d")
_NO_FEATURES = (b">", b";", b"H\t", b"S\t")
_OVERLAP = 100


def has_genes(path: Path) -> bool:
    """Whether a genome's file has a gene. It is read only up to the first."""
    try:
        # The job that prepares the genome says what is wrong with it.
        with warnings.catch_warnings(action="ignore"), open_source(one_genome(path)) as source:
            if source.head.lstrip().startswith(_NO_FEATURES):
                return False
            tail = b""
            for chunk in source.chunks:
                if _GENE.search(tail + chunk):
                    return True
                tail = chunk[-_OVERLAP:]
    except InputError:
        pass
    return False
