from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from drawn import write_results
from helpers import dna, mutate

from colinea.cohort.settings import CohortSettings
from colinea.cohort_outputs import write_cohort
from colinea.figures.settings import PlotSettings


def test_the_page_links_sorts_and_filters(open_page, tmp_path):
    text = dna(6000)
    genomes = {
        "a #1?": text,
        "<b>": mutate(text, 0.05),
        "=c": mutate(text, 0.01, 1),
        "d": dna(6000, 9),
    }
    pairs = write_results(tmp_path, {name: {"r": text} for name, text in genomes.items()})
    write_cohort(
        tmp_path, list(genomes), pairs, CohortSettings(), PlotSettings(dpi=50), pair_reports=True
    )

    page = open_page(tmp_path / "report.html", width=320)
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert (
        page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 2
    )
    assert "The closest are a #1? and =c" in page.inner_text("#findings")
    assert "In 3 pairs, nothing aligns" in page.inner_text("#findings")
    links = page.evaluate("[...document.links].map((link) => link.href)")
    targets = [Path(url2pathname(urlsplit(link).path)) for link in links]
    assert targets == [tmp_path / "pairs" / ref / qry / "report.html" for ref, qry in pairs]

    queries = page.locator("#pairs tbody tr:visible td:nth-child(2)")
    page.click("th >> text=Identity")
    assert queries.all_inner_texts() == ["=c", "<b>", "=c", "d", "d", "d"]
    page.fill("#find", "<B")
    assert queries.all_inner_texts() == ["<b>", "=c", "d"]
