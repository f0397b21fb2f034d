import gzip
import io

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from helpers import dna

from colinea.errors import InputError
from colinea.readers import gff3
from colinea.readers.genomes import read_genome

RECORDS = {"CP000001.2": dna(250), "CP000002.1": dna(61, seed=1)}
FIRST, SECOND = RECORDS.values()
FASTA = "".join(f">{name}\n{text}\n" for name, text in RECORDS.items())
FEATURES = (
    "##sequence-region CP000001.2 1 250\n##sequence-region CP000002.1 1 61\n"
    "CP000001.2\tx\tregion\t1\t250\t.\t+\t.\tID=a;Is_circular=true\n"
    "CP000002.1\tx\tgene\t1\t9\t.\t+\t.\tNote=5'->3'\n"
)
GFF3 = f"##gff-version 3\n{FEATURES}##FASTA\n{FASTA}"
GFA = (
    f"H\tVN:Z:1.0\nS\tCP000001.2\t{FIRST}\tLN:i:250\nS\tCP000002.1\t{SECOND}\n"
    "L\tCP000001.2\t+\tCP000001.2\t+\t0M\n"
)


def flat_file(kind, molecule="DNA"):
    text = io.StringIO()
    for (name, bases), topology in zip(RECORDS.items(), ["circular", "linear"], strict=True):
        notes = {"molecule_type": molecule, "topology": topology}
        SeqIO.write(SeqRecord(Seq(bases), name, name[:-2], annotations=notes), text, kind)
    return text.getvalue()


GENBANK, EMBL = flat_file("genbank"), flat_file("embl")


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "in").write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_genome(tmp_path / "in")

    return read


@pytest.mark.parametrize(
    "text",
    [
        GENBANK,
        "GBBCT1.SEQ   A release file's preamble\n\n" + GENBANK,
        GENBANK.replace("ORIGIN", "     CDS   join(1..\n  /broken\nORIGIN"),
        EMBL,
        GFF3,
        FEATURES + FASTA,
        GFA,
        GFA.replace(f"\t{SECOND}", f"\t61\t{SECOND}"),
    ],
    ids=range(8),
)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.replace("   ", "\xa0" * 3).encode(),
        lambda text: text.rstrip().replace("\n", "\r").encode("utf-8-sig"),
        lambda text: gzip.compress(text.replace("\n", "\r\n\r\n").encode("utf-16")),
    ],
)
def test_every_format_reads_as_the_fasta(read, text, save):
    genome = read(save(text))
    assert {name: genome.sequence(i) for i, name in enumerate(genome.records.names)} == RECORDS
    assert genome.records.circular.tolist() == [True, False]
    assert genome.masked.tolist() == []


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("LOCUS       contig_1  12 bp  DNA linear\nACCESSION   unknown\nVERSION", "contig_1"),
        ("LOCUS       pX  12 bp ds-DNA circular\nACCESSION   .\nVERSION     .", "pX"),
        ("LOCUS       NODE_1_length_12_cov_3.512 bp   DNA linear", "NODE_1_length_12_cov_3.5"),
        ("LOCUS       ECO  12 bp DNA\nACCESSION   U00096\nVERSION     U00096.3  GI:5", "U00096.3"),
        ("LOCUS       ECO  12 bp DNA\nACCESSION   U00096 AE000111", "U00096"),
        ("ID   XXX; XXX; linear; genomic DNA; XXX; XXX; 12 BP.\nAC   XXX;\nAC * _c7", "c7"),
        ("ID   c7; ; ; DNA; ; UNC; 12 BP.", "c7"),
    ],
)
def test_names_as_annotation_tools_write_them(read, header, name):
    start = "ORIGIN" if header.startswith("LOCUS") else "SQ   Sequence 12 BP;"
    genome = read(f"{header}\n{start}\n     acgtacgtac gt\n//\n")
    assert (genome.records.names, genome.sequence(0)) == ((name,), "ACGTACGTACGT")


@pytest.mark.parametrize("chunk", [20, 27, 1 << 18])
def test_transcripts_and_proteins_are_not_the_genome_but_a_bare_contig_is(read, monkeypatch, chunk):
    monkeypatch.setattr(gff3, "CHUNK", chunk)
    features = FEATURES + "".join(
        f"CP000001.2\tx\t{kind}\t1\t9\t.\t+\t.\t{attributes}\n"
        for kind, attributes in [
            ("mRNA", "ID=rna%2C1;Name=7"),
            ("cDNA_match", "ID=m;Target=est5 1 9"),
            ("gene", "ID=CP000002.1"),
        ]
    )
    others = f">rna,1 a->b\n{FIRST}\n;5'>3'\nACGT\n>p1\n\nMKLPEQF\nACGT*\n>est5\nACGT"
    with pytest.warns(UserWarning, match="in: ") as warned:
        genome = read(f"##gff-version 3\n{features}##FASTA\n{others}{FASTA}>7\nTTGA\n")
    found = {name: genome.sequence(i) for i, name in enumerate(genome.records.names)}
    assert found == RECORDS | {"7": "TTGA"}
    assert [str(w.message).rpartition(": ")[2] for w in warned] == ["rna,1, p1, est5", "7"]


def test_a_loop_with_other_links_is_not_a_circle(read):
    assert not read(GFA + "L\tCP000001.2\t+\tCP000002.1\t+\t0M\n").records.circular.any()


@pytest.mark.parametrize("text", [GENBANK, EMBL, GFF3], ids=["genbank", "embl", "gff3"])
def test_no_cut_within_a_record_passes(read, text):
    between = text.find("//\n") + 2
    for size in {*range(1, len(text) - 1, 7)} - {between, between + 1}:
        with pytest.raises(InputError):
            read(text[:size])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GENBANK[:-30], "cut off before the last record's '//'"),
        (GENBANK.replace("//\n", "", 1), "a record is cut off"),
        (GENBANK.replace(FIRST[:10].lower(), ""), "CP000001.2 has 240 of its 250 bases"),
        ("LOCUS       A  9 bp DNA\nCONTIG      join(B:1..9)\n//\n", "record A has no sequence"),
        (GENBANK + GENBANK, "name CP000001.2 is repeated"),
        (GENBANK + FASTA, "mixes formats"),
        (flat_file("genbank", "protein"), "holds protein"),
        (f"##gff-version 3\n{FEATURES}", "no ##FASTA section"),
        (GFF3[:-10], "CP000002.1 has 52 of its 61 bases"),
        ("S\ta\t*\tLN:i:9\n", "segment on line 1 has no sequence"),
        ("H\tVN:Z:1.0\nS\ta\tACGT\nS\tb\tAC!T\n", "record b: '!' on line 3"),
        ("LOCUS       A  4 bp DNA\nORIGIN\n        1 ac!t\n//\n", "record A: '!' on line 3"),
        ("H\tVN:Z:2.0\nS\ta\t9\tACGT\nS\tb\t2\tAC\n", "record a has 4 of its 9 bases"),
        (GFF3.replace(SECOND, "MKLPEQF" * 9), "record CP000002.1: 'L' on line 10"),
        (f"{GFF3}>c\n{FIRST}E\n", "record c: 'E' on line 12"),
    ],
    ids=range(15),
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=f"in: .*{message}"):
        read(text)
