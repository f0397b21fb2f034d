from colinea.align.settings import AlignSettings
from colinea.arrays import Bytes, Ints

def cut_blocks(
    ref: Bytes,
    qry: Bytes,
    segments: Ints,
    offsets: Ints,
    settings: AlignSettings,
    min_score: int,
    drop: float,
    max_unknown: int,
) -> tuple[Ints, Ints]: ...
