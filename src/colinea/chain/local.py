"""Local chains: every collinear stretch of matches. `_local.pyx` has the costs."""

import numpy as np

from colinea.arrays import Bools
from colinea.chain import _local
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.matches.table import Matches
from colinea.ordering import order_by


def link_matches(matches: Matches, settings: ChainSettings) -> tuple[Chains, Bools]:
    """Chains that hold every match once, and which of them branch off a better chain."""
    x, y = matches.on_axes()
    if (y[1:] < y[:-1]).any():
        order = order_by(y, x)
        matches, x, y = matches.take(order), x[order], y[order]
    pair = (matches.ref * len(matches.qry_records) + matches.qry) * 2 + matches.reverse
    rows, offsets, score, branches = _local.link(
        x, y, matches.length, pair, settings.max_gap, settings.max_shift
    )
    return Chains(matches.take(rows), offsets, score), branches.view(np.bool_)
