from colinea.arrays import Floats, Ints

def link(
    x_start: Ints,
    x_end: Ints,
    y_end: Ints,
    length: Ints,
    bounds: Ints,
    by_x_end: Ints,
    by_y_end: Ints,
    gap_cost: float,
    overlaps: bool,
) -> tuple[Floats, Ints]:
    """For each row, the score of the best chain that ends there, and the row before it or -1.

    Group `g` is rows `bounds[g]:bounds[g + 1]`, sorted by `x_start`; the two orders keep groups in
    place. `length` is a row's extent in y and its weight. With `overlaps`, y ends need only rise.
    """

def trace_best(score: Floats, previous: Ints, bounds: Ints) -> Ints:
    """For each row its group's number if it is in that group's best chain, and otherwise -1."""

def trace_all(score: Floats, previous: Ints, length: Ints, best_first: Ints) -> Ints:
    """For each row the number of its chain, as each last row in turn takes what is still free."""
