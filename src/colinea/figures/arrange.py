"""What a figure says of records that it does not draw as their file has them."""

import numpy as np

from colinea.figures.words import listed
from colinea.geometry.axis import Axis


def arrangement_note(axis: Axis, guide: Axis) -> list[str]:
    """Says how an axis departs from its genome's file, if it does."""
    if not axis.is_arranged:
        return []
    records = len(np.unique(axis.record))
    rotated, flipped = len(axis) - records, len(np.unique(axis.record[axis.reverse]))
    mark = ["A white mark shows where a rotated record starts."] if rotated else []
    if records == 1:
        ways = listed(["reversed"] * flipped + ["rotated"] * rotated)
        return [f"{axis.name} is drawn {ways} to follow {guide.name}.", *mark]
    ways = listed(
        [
            f"{n:,} of {records:,} {way}"
            for n, way in ((flipped, "reversed"), (rotated, "rotated"))
            if n
        ]
    )
    order = f"Records of {axis.name} are ordered and oriented along"
    return [f"{order} {guide.name}{f' ({ways})' if ways else ''}.", *mark]
