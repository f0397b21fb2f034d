"""Spelling out `M`, against the letters themselves."""

from dataclasses import replace

import numpy as np
from alignment_checks import columns
from drawn import pair_of
from helpers import dna, genome, mutate, revcomp
from hypothesis import given
from hypothesis import strategies as st

from colinea.align.columns import Columns
from colinea.align.spell import spelled, trimmed


@given(
    st.integers(0, 1000),
    st.lists(st.sampled_from([1, 2, 63, 64, 65, 200]), min_size=1, max_size=4),
    st.sampled_from([0, 0.1, 0.9]),
    st.booleans(),
)
def test_matches_and_mismatches_are_those_of_the_letters(seed, lengths, rate, reverse):
    parts = [dna(length, seed + i, "ACGT" * 5 + "NR") for i, length in enumerate(lengths)]
    a, b = "".join(parts), "GG".join(mutate(part, rate, seed) for part in parts)
    pair = genome(a), genome(revcomp(b) if reverse else b)
    row = "r0", 0, "r0", 0, "+-"[reverse], "2I".join(f"{length}M" for length in lengths)
    table = pair_of({"r0": len(a)}, {"r0": len(b)}, [row]).alignments
    table = replace(table, ref_records=pair[0].records, qry_records=pair[1].records)
    expected = "".join(
        op if op == "I" else "X="[a[x] == b[len(b) - 1 - y if reverse else y] in "ACGT"]
        for op, x, y in columns(table, 0)
    )
    found = spelled(table, pair)
    assert "".join(op for op, _, _ in columns(found, 0)) == expected
    assert (np.diff(found.op) != 0).all()
    kept = trimmed(Columns(table), Columns(table).whole, pair)
    ends = [(expected.index("="), expected.rindex("=") + 1)] if "=" in expected else []
    assert list(zip(kept.start.tolist(), kept.end.tolist(), strict=True)) == ends
