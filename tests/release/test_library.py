"""A program written against the release's library still runs."""

import inspect
import io

import pytest
from helpers import dna, mutate, revcomp
from release.offered import COLUMNS, NAMES, PARAMETERS, SETTINGS, STAGES

import colinea

CLASSES = "MatchSettings", "ChainSettings", "AlignSettings", "RefineSettings"


@pytest.fixture(scope="module")
def genomes():
    text = dna(4000)
    other = mutate(text[:2000] + revcomp(text[2000:]), 0.01)
    return [colinea.Genome.from_sequences({"one": one, "p": dna(99, 1)}) for one in (text, other)]


@pytest.fixture(scope="module")
def tables(genomes):
    matches = colinea.find_matches(*genomes)
    return {
        "Records": genomes[0].records,
        "Matches": matches,
        "Chains": colinea.global_chains(matches),
        "Alignments": colinea.align_genomes(*genomes),
    }


@pytest.mark.parametrize("name", NAMES.split())
def test_names_stay_public(name):
    assert name in colinea.__all__
    assert getattr(colinea, name).__name__ == name


@pytest.mark.parametrize("name", PARAMETERS)
def test_released_calls_still_bind(name):
    signature = inspect.signature(getattr(colinea, name))
    placed, _, keywords = (part.split() for part in PARAMETERS[name].partition("*"))
    values = {word.rstrip("="): word for word in placed + keywords}
    by_keyword = {word.rstrip("="): word for word in keywords}
    assert signature.bind(*placed, **by_keyword).arguments == values
    assert signature.bind(**values).arguments == values
    signature.bind(*(word for word in placed if not word.endswith("=")))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("section", "name"), list(zip(STAGES, CLASSES, strict=True)))
def test_settings_take_their_released_values(section, name):
    for key, values in SETTINGS[section].items():
        for value in values:
            settings = colinea.PipelineSettings(**{section: getattr(colinea, name)(**{key: value})})
            assert getattr(getattr(settings, section), key) == value


@pytest.mark.parametrize("name", COLUMNS)
def test_tables_keep_their_columns(tables, name):
    table = tables[name]
    assert isinstance(table, getattr(colinea, name))
    assert {len(getattr(table, column)) for column in COLUMNS[name].split()} == {len(table)} != {0}


@pytest.mark.parametrize("name", ["Matches", "Alignments"])
def test_rows_can_be_taken_and_know_their_records(tables, name):
    last = tables[name].take(tables[name].ref_start.argsort()[-1:])
    assert last.ref_start.tolist() == [tables[name].ref_start.max()]
    assert last.ref_records.names == last.qry_records.names == ("one", "p")


def test_offsets_divide_chains_and_cigars(tables):
    chains, alignments = tables["Chains"], tables["Alignments"]
    assert (len(chains.offsets), chains.offsets[-1]) == (len(chains) + 1, len(chains.matches))
    assert len(alignments.offsets) == len(alignments) + 1
    assert alignments.offsets[-1] == len(alignments.op) == len(alignments.op_length)
    assert {7, 8} <= set(alignments.op.tolist()) <= {1, 2, 7, 8}


def test_a_genome_gives_its_bases(genomes):
    assert genomes[0].sequence(1) == dna(99, 1)
    assert genomes[0].sequence(record=0, start=5, end=9) == dna(4000)[5:9]


def test_results_keep_their_shapes(tables, genomes, tmp_path):
    for found in colinea.global_alignment("ACGT", "ACGT"), colinea.edit_distance("ACGT", "ACGT"):
        assert (found.cigar, isinstance(found.score, int)) == ("4=", True)
    rows, score = colinea.chain_multiple([[0, 0], [5, 5]], [[4, 4], [9, 9]], [4, 4])
    assert (list(rows), score) == ([0, 1], 8)
    first, second = colinea.longest_common_subsequence("ABC", "BC")
    assert (list(first), list(second)) == ([1, 2], [0, 1])
    assert isinstance(colinea.local_gap_cost_chains(tables["Matches"]), colinea.Chains)
    colinea.write_paf(tables["Alignments"], stream := io.BytesIO(), genomes)
    (tmp_path / "a.paf").write_bytes(stream.getvalue())
    refined = colinea.refine_alignments(colinea.read_paf(tmp_path / "a.paf"))
    assert isinstance(refined, colinea.Alignments)


def test_errors_share_a_base(tmp_path):
    with pytest.raises(colinea.InputError) as data:
        colinea.read_genome(tmp_path / "none.fa")
    with pytest.raises(colinea.UsageError) as usage:
        colinea.RefineSettings(mapping="some")
    assert all(isinstance(error.value, colinea.ColineaError) for error in (data, usage))
