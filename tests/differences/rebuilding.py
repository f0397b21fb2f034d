"""The query made again from the reference and a pair's files, by plain string work."""

from helpers import revcomp

PLACE = "ref ref_start ref_end qry qry_start qry_end strand"


def edited_bases(result, ref, qry):
    """For each record of the reference, what each base becomes, and what stands before the first.

    Only what not_compared.tsv lists is taken from the query. No base may be changed twice.
    """
    cells = {name: ["", *text] for name, text in ref.items()}
    changed = set()

    def replace(record, start, end, text):
        bases = {(record, x) for x in range(start, end)}
        assert changed.isdisjoint(bases)
        changed.update(bases)
        cells[record][start + 1 : end + 1] = [""] * (end - start)
        additions.append((record, start + (end > start), text))

    additions = []
    for record, position, _, old, new, *_ in result.variants():
        start = int(position) - 1
        assert ref[record][start : start + len(old)] == old
        if old[0] == new[0] and 1 in (len(old), len(new)):
            start, old, new = start + 1, old[1:], new[1:]
        replace(record, start, start + len(old), new)
    listed = set()
    for record, start, end, source, low, high, strand in result.table("not_compared", PLACE):
        text = qry[source][low:high]
        text = revcomp(text) if strand == "-" else text
        # What goes on past the query's origin has a second row.
        again = (record, start, end) in listed
        listed.add((record, start, end))
        if again:
            additions.append((record, start + (end > start), text))
        else:
            replace(record, start, end, text)
    for record, cell, text in additions:
        cells[record][cell] += text
    return cells


def assert_blocks_are_rebuilt(result, ref, qry):
    """Each block of the reference becomes the query's, and compared.bed has the rest of it."""
    cells = edited_bases(result, ref, qry)
    blocks = result.table("blocks", PLACE)
    assert blocks
    for record, start, end, source, low, high, strand in blocks:
        text = qry[source][low:high]
        text = revcomp(text) if strand == "-" else text
        rebuilt = "".join(cells[record][start + 1 : end + 1])
        # What the query has gained at the reference's origin hangs on the record's last base.
        assert (rebuilt[: len(text)] if end == len(ref[record]) else rebuilt) == text, start
    known = {name: bytearray(len(text)) for name, text in ref.items()}
    for line in (result.folder / "compared.bed").read_text().splitlines():
        record, start, end = line.split("\t")
        known[record][int(start) : int(end)] = b"x" * (int(end) - int(start))
    for record, start, end in result.table("not_compared", "ref ref_start ref_end"):
        assert b"x" not in known[record][start:end]
        anchored = max(start - 1, 0)
        known[record][anchored:end] = b"x" * (end - anchored)
    assert all(0 not in known[record][start:end] for record, start, end, *_ in blocks)


def rebuilt_record(result, ref, qry):
    """A one-record query, from variants and from inversions and moves that do not overlap."""
    (cells,) = edited_bases(result, ref, qry).values()
    landed = []
    for kind, start, end, inverted, site in result.events("type ref_start ref_end inverted site"):
        if kind in ("inversion", "translocation"):
            text = "".join(cells[start + 1 : end + 1])
            cells[start + 1 : end + 1] = [""] * (end - start)
            landed.append((site, revcomp(text) if inverted == "yes" else text))
    for site, text in landed:
        cells[site] += text
    return "".join(cells)
