import json

from packed import download, two_bit, zipped
from projects import Project, write_genome

from colinea.io.tables import read_table
from colinea.workflow.requests import estimated_bases

NAMES = "GCF_000000001.1", "GCF_000000002.1"


def test_a_zipped_download_is_compared_where_it_lies(tmp_path):
    texts = {name: write_genome(tmp_path / name, i).read_text() for i, name in enumerate(NAMES)}
    (tmp_path / "my download.zip").write_bytes(zipped(download(texts)))
    project = Project(tmp_path, genomes="my download.zip")
    project.run()
    (row,) = read_table(project.results / "summary.tsv")
    assert (row["ref"], row["qry"], row["inversions"]) == (*NAMES, "2")
    summary = json.loads(project.results.joinpath("pairs", *NAMES, "summary.json").read_text())
    assert summary["query"]["file"] == f"{NAMES[1]}_ASM1v1_genomic.fna"
    assert not project.planned()


def test_requests_follow_the_bases_of_packed_genomes(tmp_path):
    packed = two_bit({"a": "ACGT" * 1000})
    (tmp_path / "a.2bit").write_bytes(packed)
    (tmp_path / "x.zip").write_bytes(zipped({"a.2bit": packed, "a.fa": ">a\n" + "ACGT" * 1000}))
    for name in "a.2bit", "x.zip/a.2bit", "x.zip/a.fa":
        assert 4000 <= estimated_bases(tmp_path / name) < 4200
