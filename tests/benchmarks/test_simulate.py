import hashlib
import re
from collections import Counter
from itertools import pairwise

import pysam
import pytest
from helpers import dna, genome, revcomp

from benchmarks.simulate import SUFFIXES, simulate
from benchmarks.simulate_events import SITES
from benchmarks.simulate_repeats import repeated_elements, tandem_arrays
from benchmarks.variants_calls import paf_variants, read_variants
from benchmarks.variants_scoring import agreement, equivalent, f1, unmatched_events
from colinea.io.tables import read_table
from colinea.readers.genomes import read_genome

REF = genome(dna(60_000, 1) + "N" * 500 + dna(30_000, 2), dna(40_000, 3), "ACGT")
ELEMENT, UNITS = dna(900, 4), ["CAG", dna(37, 5), "T"]
REPETITIVE = genome(
    *(
        dna(30_000, 10 + i) + ELEMENT + dna(30_000, 20 + i) + unit * 20 + dna(30_000, 30 + i)
        for i, unit in enumerate(UNITS)
    ),
    "N" * 3000,
    "ACGT",
)
ORIGINAL = "".join(REPETITIVE.sequence(record) for record in range(len(UNITS)))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("simulated") / "qry"
    simulate(REF, prefix, substitutions=0.05, events=30)
    return prefix


def stretch(genome, name, start, end):
    return genome.sequence(genome.records.names.index(name), int(start), int(end))


@pytest.mark.parametrize(("ref", "events", "difficult"), [(REF, 30, 0), (REPETITIVE, 5, 30)])
def test_the_true_alignment_and_variants_describe_the_genome_that_was_written(
    tmp_path, ref, events, difficult
):
    prefix = tmp_path / "qry"
    simulate(ref, prefix, substitutions=0.05, events=events, difficult=difficult)
    qry, variants = read_genome(f"{prefix}.fa"), set()
    for line in prefix.with_suffix(".truth.paf").read_text().splitlines():
        row = line.split("\t")
        old, new = stretch(ref, row[5], *row[7:9]), stretch(qry, row[0], *row[2:4])
        new = revcomp(new) if row[4] == "-" else new
        x = y = 0
        for count, op in re.findall(r"(\d+)(\D)", row[12]):
            lost = old[x : x + int(count) * (op != "I")]
            gained = new[y : y + int(count) * (op != "D")]
            assert (lost == gained) == (op == "=")
            if op != "=":
                anchor = old[x - 1] * (op != "X")
                position = int(row[7]) + x + 1 - len(anchor)
                variants.add((row[5], position, anchor + lost, anchor + gained))
            x, y = x + len(lost), y + len(gained)
        assert (x, y) == (len(old), len(new))
    assert variants == read_variants(prefix.with_suffix(".variants.vcf"))
    snps = sum(len(old) == len(new) for *_, old, new in variants)
    assert snps == pytest.approx(0.05 * ref.records.bases, rel=0.1)
    assert len(variants) - snps == pytest.approx(snps / 10, rel=0.15)


def test_the_calls_read_from_a_true_alignment_are_the_planted_variants(prefix):
    qry, lines = read_genome(f"{prefix}.fa"), prefix.with_suffix(".truth.paf").read_text()
    called = {variant for line in lines.splitlines() for variant in paf_variants(line, REF, qry)}
    assert called == read_variants(prefix.with_suffix(".variants.vcf"))


def test_planted_events_are_where_the_table_says(tmp_path):
    simulate(REF, tmp_path / "qry", substitutions=0, events=30)
    qry, events = read_genome(tmp_path / "qry.fa"), read_table(tmp_path / "qry.events.tsv")
    assert Counter(row["type"] for row in events) == dict.fromkeys(SITES, 3)
    for row in events:
        old, new = (
            stretch(source, row[side], row[f"{side}_start"], row[f"{side}_end"])
            for source, side in ((REF, "ref"), (qry, "qry"))
        )
        assert max(len(old), len(new)) == int(row["length"])
        if row["type"] not in ("insertion", "deletion"):
            assert old == (revcomp(new) if row["strand"] == "-" else new)


def test_the_genomes_own_repeats_are_found():
    arrays, elements = tandem_arrays(REPETITIVE), repeated_elements(REPETITIVE)
    assert [(array.record, array.unit) for array in arrays] == list(enumerate(map(len, UNITS)))
    for record in range(3):
        assert pytest.approx((record, 30_000, 30_900, 0), abs=5) in elements


@pytest.mark.parametrize("seed", range(3))
def test_the_reference_and_the_events_vcf_give_the_query(tmp_path, seed):
    simulate(REPETITIVE, tmp_path / "qry", substitutions=0, seed=seed, events=5, difficult=30)
    with pysam.VariantFile(tmp_path / "qry.events.vcf") as vcf:
        events = list(vcf)
    names = REPETITIVE.records.names
    texts = {name: REPETITIVE.sequence(record) for record, name in enumerate(names)}
    for event in reversed(events):
        text, start, end = texts[event.chrom], event.pos, event.stop
        assert text.startswith(event.ref, start - 1)
        new = revcomp(text[start:end]) if event.alts == ("<INV>",) else event.alts[0][1:]
        texts[event.chrom] = text[:start] + new + text[end:]
        size, group = abs(event.info["SVLEN"]), event.info["GROUP"]
        assert size == max(len(new), end - start)
        if group in ("short", "cluster"):
            assert 30 <= size <= 500
        elif group == "expansion":
            unit = len(UNITS[names.index(event.chrom)])
            assert new == text[start - unit : start] * (size // unit)
        elif group == "transposon":
            assert new[-4:] == text[start - 4 : start]
            assert any(new[:200] in genome for genome in (ORIGINAL, revcomp(ORIGINAL)))
    qry = read_genome(tmp_path / "qry.fa")
    assert list(texts.values()) == [qry.sequence(record) for record in range(len(names))]

    groups = Counter(event.info["GROUP"] for event in events)
    assert (groups["short"], groups["transposon"]) == (8, 8)
    assert groups["expansion"] > 0
    assert groups["large"] > 0
    close = [(a, b) for a, b in pairwise(events) if a.chrom == b.chrom and b.pos - a.stop < 1000]
    assert {event.info["GROUP"] for pair in close for event in pair} == {"cluster"}
    assert len(close) == groups["cluster"] - 8


def test_the_default_simulation_stays_the_same_so_that_releases_can_be_compared(prefix):
    files = b"".join(prefix.with_suffix(suffix).read_bytes() for suffix in SUFFIXES[:4])
    assert hashlib.sha256(files).hexdigest()[:16] == "20b75ae01f8a17cb"


def test_the_seed_settles_everything(prefix, tmp_path):
    for seed in 1, 2:
        simulate(REF, tmp_path / "qry", substitutions=0.05, seed=seed, events=30)
        for suffix in SUFFIXES:
            same = (
                prefix.with_suffix(suffix).read_bytes() == (tmp_path / f"qry{suffix}").read_bytes()
            )
            assert same == (seed == 1)


@pytest.mark.parametrize(("base", "score"), [("C", 1), ("T", 0)])
def test_another_spelling_is_right_by_haplotype_only_if_it_gives_the_same_bases(base, score):
    ref = genome("TGAGTT")
    true = {("r0", 3, "A", "C"), ("r0", 3, "AG", "A")}
    called = {("r0", 2, "GA", "G"), ("r0", 4, "G", base)}
    assert f1(agreement("x", true, called), "x indel") == 0
    excused = equivalent(ref, true, true, called)
    assert f1(agreement("x", true, called, excused), "x indel") == score


def test_an_event_of_another_type_is_missed_and_one_called_twice_is_false(prefix):
    first, second, *rest = planted = read_table(prefix.with_suffix(".events.tsv"))
    wrong = first | {"type": "inversion" if first["type"] == "deletion" else "deletion"}
    assert unmatched_events(planted, [wrong, second, second, *rest]) == ([first], [wrong, second])
