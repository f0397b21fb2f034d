from colinea.align.settings import AlignSettings
from colinea.arrays import Bytes, Ints

def build_paths(
    ref: Bytes,
    qry: Bytes,
    x: Ints,
    y: Ints,
    length: Ints,
    firsts: Ints,
    ends: Ints,
    open_left: Bytes,
    open_right: Bytes,
    settings: AlignSettings,
    reach: int,
) -> tuple[Ints, Ints, int]: ...
