from colinea.align.reseed import Rules
from colinea.arrays import Bytes, Ints

def search_box(
    ref: Bytes, qry: Bytes, box: tuple[int, int, int, int], rules: Rules, nats: float, alone: bool
) -> Ints: ...
