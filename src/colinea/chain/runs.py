"""Runs: matches that follow one another closely on nearly one diagonal. See `_runs.pyx`."""

import numpy as np

from colinea.arrays import Bools, Bytes, Floats, Ints, offsets_of
from colinea.chain import _runs
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.matches.table import Matches
from colinea.ordering import order_by
from colinea.parallel import map_threads


def link_matches(
    matches: Matches, settings: ChainSettings, threads: int = 1
) -> tuple[Chains, Bools]:
    """Runs that hold every match once, and which of them branch off a better run."""
    x, y = matches.on_axes()
    if (y[1:] < y[:-1]).any():
        order = order_by(y, x)
        matches, x, y = matches.take(order), x[order], y[order]

    def link(strand: slice) -> tuple[Ints, Ints, Floats, Bytes]:
        pair = matches.ref[strand] * len(matches.qry_records) + matches.qry[strand]
        anchors = x[strand], y[strand], matches.length[strand], pair
        rows, offsets, score, branches = _runs.link(*anchors, settings.max_gap, settings.max_shift)
        return rows + strand.start, np.diff(offsets), score, branches

    forward = len(matches) - np.count_nonzero(matches.reverse)
    linked = map_threads(link, [slice(0, forward), slice(forward, None)], threads)
    rows, sizes, score, branches = (np.concatenate(part) for part in zip(*linked, strict=True))
    return Chains(matches.take(rows), offsets_of(sizes), score), branches.view(np.bool_)
