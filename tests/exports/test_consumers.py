"""From two genomes to what other tools conclude from the exports of `colinea compare`."""

from contextlib import closing

import pysam
import pytest
from Bio.AlignIO.MafIO import MafIndex
from exports.programs import run
from helpers import dna, mutate, revcomp, run_colinea, write_fasta

REF = dna(100_000, 1)
INSERTED = dna(700, 2)
#: A deletion, an insertion, a replacement and an inversion. The left end has small changes too.
QRY = (
    mutate(REF[:5000], 0.01, indel_rate=0.002)
    + REF[5000:15_000]
    + REF[16_000:40_000]
    + INSERTED
    + REF[40_000:55_000]
    + dna(900, 3)
    + REF[55_600:70_000]
    + revcomp(REF[70_000:74_000])
    + REF[74_000:]
)


@pytest.fixture(scope="module", params=["+", "-"])
def strand(request):
    return request.param


@pytest.fixture(scope="module")
def pair(strand, tmp_path_factory):
    # With a low limit, the large indels lie between alignments.
    limit = ["--max-indel", 49] if strand == "-" else []
    folder = tmp_path_factory.mktemp("consumers")
    write_fasta(folder / "old.fa", {"chr1": REF})
    write_fasta(folder / "new.fa", {"chr1": QRY if strand == "+" else revcomp(QRY)})
    options = "--exports", "bam,chain,maf", "--no-pair-figures", *limit
    done = run_colinea("compare", "old.fa", "new.fa", "-o", "pair", *options, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder / "pair"


def test_svim_asm_finds_the_planted_events(pair):
    arguments = "haploid", "--symbolic_alleles", "svim", "alignments.bam", "../old.fa"
    run(pair, "svim-asm", *arguments, quiet=False)
    with pysam.VariantFile(pair / "svim/variants.vcf") as vcf:
        calls = [(v.info["SVTYPE"], v.pos, v.stop - v.pos, v.info.get("SVLEN")) for v in vcf]
    # A replacement is no type of SVIM-asm's.
    deletion, insertion, inversion = (call for call in calls if abs(call[1] - 55_300) > 400)
    assert deletion[:3] == pytest.approx(("DEL", 15_000, 1000), abs=10)
    assert (*insertion[:2], insertion[3]) == pytest.approx(("INS", 40_000, 700), abs=10)
    assert inversion[:3] == pytest.approx(("INV", 70_000, 4000), abs=10)


def test_crossmap_lifts_intervals_that_span_a_large_indel(pair, strand):
    intervals = [(6000, 36_000), (39_000, 41_000), (45_000, 69_000), (71_000, 72_000)]
    (pair / "old.bed").write_text("".join(f"chr1\t{start}\t{end}\n" for start, end in intervals))
    arguments = "region", "-r", "0.95", "alignments.chain", "old.bed", "new.bed"
    run(pair, "CrossMap", *arguments, quiet=False)
    lifted = [line.split("\t") for line in (pair / "new.bed").read_text().splitlines()]
    qry = QRY if strand == "+" else revcomp(QRY)
    for (start, end), (_, first, last, *_) in zip(intervals, lifted, strict=True):
        bases = qry[int(first) : int(last)]
        bases = revcomp(bases) if (strand == "-") != (start == 71_000) else bases
        assert (bases[:50], bases[-50:]) == (REF[start : start + 50], REF[end - 50 : end])


def test_a_chain_spans_a_block_and_its_sums_reach_both_ends(pair):
    # CrossMap pools all chains, so it would not notice what liftOver refuses.
    extents = []
    for chain in (pair / "alignments.chain").read_text().split("\n\n")[:-1]:
        header, *lines, last = (line.split() for line in chain.splitlines())
        for side, gap in (5, 1), (10, 2):
            steps = sum(int(line[0]) + int(line[gap]) for line in lines) + int(*last)
            assert int(header[side]) + steps == int(header[side + 1])
        assert min(int(number) for line in [*lines, last] for number in line) >= 0
        extents.append(header[5:7])
    blocks = [line.split("\t") for line in (pair / "blocks.tsv").read_text().splitlines()]
    start = blocks[0].index("ref_start")
    assert sorted(extents) == sorted(block[start : start + 2] for block in blocks[1:])
    assert len(extents) == 3


# MafIndex leaves the MAF file open, even once it is closed itself.
@pytest.mark.filterwarnings("ignore:unclosed file:ResourceWarning")
def test_biopython_cuts_a_region_from_the_maf_when_both_genomes_have_a_chr1(pair):
    paths = str(pair / "maf.sqlite"), str(pair / "alignments.maf")
    with closing(MafIndex(*paths, "old.chr1")) as index:
        rows = index.get_spliced([20_000, 71_000], [20_100, 71_100])
    del index
    expected = REF[20_000:20_100] + REF[71_000:71_100]
    assert {row.id: row.seq for row in rows} == {"old.chr1": expected, "new.chr1": expected}
