from colinea.arrays import Floats, Ints

def link(
    x_end: Ints,
    y_end: Ints,
    length: Ints,
    bounds: Ints,
    by_x_start: Ints,
    by_x_end: Ints,
    gap_cost: float,
    overlaps: bool,
) -> tuple[Floats, Ints]:
    """For each row, the score of the best chain that ends there, and the row before it or -1.

    Group `g` is rows `bounds[g]:bounds[g + 1]`, sorted by `y_end`; the two orders keep groups in
    place. With `overlaps`, ends need only rise, and a row starts on x at its last base.
    """

def trace_best(score: Floats, previous: Ints, bounds: Ints) -> Ints:
    """For each row its group's number if it is in that group's best chain, and otherwise -1."""

def trace_all(score: Floats, previous: Ints, length: Ints, best_first: Ints) -> Ints:
    """For each row the number of its chain, as each last row in turn takes what is still free."""
