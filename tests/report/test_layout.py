"""What the reports hold, and in what order."""

import csv
import io
import math
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot

import nullmodels as nm
from nullmodels.api.result import Result
from nullmodels.deriving import components
from nullmodels.report.blocks import Answer, Details, fenced
from nullmodels.report.document import tables
from nullmodels.report.document.compose import compose
from nullmodels.report.document.digest import digest
from nullmodels.report.figures import chart, palette, sketches
from nullmodels.report.wording import causes, methods, references
from nullmodels.report.writers import data
from nullmodels.report.writers.folder import report_files
from nullmodels.report.writers.terminal import as_text
from nullmodels.sampling.tasks import Sketch
from nullmodels.study.analysis.ladders import across_networks
from nullmodels.study.storage.results_file import read_results
from tests.conftest import ROOT
from tests.report import made
from tests.report.made import Page, pdf_pages, run, words
from tests.report.variants import VARIANTS

STORED = ROOT / "tests/stored/v1"


def texts_of(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_file_of_the_first_release_is_still_written(variant):
    lines = [line.split() for line in Path(__file__).with_name("files_of_0.1.0.txt").read_text("utf-8").splitlines()]
    before = {f"{stem}.{suffix}" for name, stem, *suffixes in lines if name == variant for suffix in suffixes}
    assert len(before) > 15
    assert before - set(report_files(VARIANTS[variant](read_results(STORED)))) == {"results.json"}


@pytest.fixture(scope="module")
def ladder(tmp_path_factory):
    means, ring = {"T": 0.0, "r": 10.5, "Q": -90.0}, Sketch(list(range(30)), [*range(1, 30), 0])
    other = Sketch(list(range(30)), [(k + 7) % 30 for k in range(30)])
    runs = run("degree", means, sketch=other), run("clustered-uniform", {"T": 10.0, "r": 10.0, "Q": 4.0}, sketch=other)
    folder = tmp_path_factory.mktemp("ladder")
    made.result(*runs, networks=[made.network(sketch=ring)], correction="max-z").save(folder)
    return folder


def test_the_first_page_holds_the_whole_answer(ladder):
    first = pdf_pages(ladder)[0]
    assert first.index("is higher than expected") < first.index("Figure 1.") < first.index("Table 1.")
    for said in ("Explained by degrees and clustering", "Explained by neither", "closes 94% of the gap", "z = −0.5"):
        assert said in first


def test_tables_and_figures_are_numbered_once_each_and_alike_in_both_reports(ladder):
    for text in (Page(ladder).text, made.pdf_text(ladder)):
        assert re.findall(r"Table (\d+)\. ", text) == list("123456")
        assert re.findall(r"Figure (\d+)\. ", text) == list("12")


def test_reports_have_true_minus_signs_and_files_for_programs_do_not(ladder):
    for text in (Page(ladder).text, made.pdf_text(ladder)):
        assert "−90.0 [−100.0]" in text and not re.search(
            r"[\s\[(]-\d", text.split("Null-model")[-1].split("Methods")[0]
        )
    assert "-90.0 [-100.0]" in (ladder / "tables/table2.csv").read_text("utf-8")


def test_the_report_offers_results_methods_and_bibtex(ladder):
    text = words(Page(ladder).text)
    assert "Modularity Q was 10, against −90.0 ± 1.0 under degree (z = +100, p = 0.010) and against 4.0" in text
    assert "stepping down as Westfall and Young do" in text and "@book{westfall1993," in text
    assert "BMC Bioinformatics 10:405 (2009), doi:10.1186/1471-2105-10-405" in text
    assert r"author = {S. N. Soffer and A. V{\'a}zquez}," in references.bibtex([references.SOFFER])
    assert {"net_drawing.svg", "net_degree_drawing.pdf", "net_answer.svg"} <= {p.name for p in ladder.glob("figures/*")}


@pytest.mark.parametrize("mixed", [True, False])
def test_diagnostics_are_folded_unless_they_failed(mixed):
    blocks = compose(made.results(run("degree", {"Q": 0.0}, mixed=mixed))).blocks
    [folded] = [each for each in blocks if isinstance(each, Details) and each.title.startswith("Diagnostics")]
    assert folded.open != mixed and ("not mixed" in folded.title) != mixed


@settings(derandomize=True, deadline=None)
@given(st.lists(st.floats(-1e200, 1e200), min_size=1, max_size=4), st.booleans())
def test_every_axis_has_three_distinct_ticks_that_say_where_they_are(values, whole):
    values = [float(round(value)) for value in values] if whole else values
    counts = [1 + abs(value) % 1e6 for value in values]
    for axis in (chart.linear(values, whole=whole), chart.scores(values), chart.wide_range(counts, "")):
        room = 1e-3 * (axis.high - axis.low)
        assert 3 <= len({text for _, text in axis.ticks}) == len(axis.ticks) <= 11
        for place, text in axis.ticks:
            assert axis.low - room <= place <= axis.high + room and "-" not in text
            assert float(text.replace("−", "-").replace(",", "")) == pytest.approx(place, abs=room)


def test_colours_tell_large_scores_apart():
    assert len({palette.shade(sign * z)[0] for z in (3, 5, 10, 30, 100) for sign in (1, -1)}) == 10


def test_a_layout_keeps_neighbours_close():
    u, v = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6)).edges).T
    places = sketches.layout(36, u, v)
    lengths = np.abs(places[u] - places[v])
    assert lengths.max() < 1.3 * lengths.min() < 0.6 and max(np.abs(places.real)) == pytest.approx(1)


def test_a_two_mode_network_is_drawn_as_its_matrix_by_falling_degree():
    web = made.network(nodes=4, sides=[1, 0, 1, 0], kinds=["sides"])
    _, cells = sketches.drawing(web, Sketch([0, 1, 2], [3, 2, 3]), "", palette.BLUE, 2).marks
    assert sorted(zip(cells.x[::5], cells.y[::5], strict=True)) == [(-1, 0), (-1, 1), (0, 1)]


@pytest.fixture(scope="module")
def many():
    means = {"Q": 0.0, **{f"triads[{key}]": mean for key, mean in (("021C", 18.0), ("030T", 2.0), ("300", 10.0))}}
    means |= {f"club[{k}]": 10.0 - k for k in range(6)}
    return made.results(run("degree", means | {f"hubs[n{k}]": 10.0 if k != 17 else -40.0 for k in range(40)}, n=39))


def test_a_metric_with_many_values_takes_one_row(many):
    [answer] = [block for block in compose(many).blocks if isinstance(block, Answer)]
    _, profile, curve, ranked = (texts_of(row.picture.svg) for row in answer.rows)
    assert {"021C", "030T", "300", "z"} <= set(profile) and "Observed / null" in curve
    assert [text for text in ranked if text.startswith("n")][0] == "n17"  # noqa: RUF015
    assert "Higher at 030T; lower at 021C." in answer.rows[1].lines
    table = tables.table_2(many, many.runs)
    assert [cell.text for cell in table.rows[0][-3:]] == ["2 of 3", "3 of 6", "1 of 40"]
    figure = Result(many).plot("answer")
    figure.canvas.draw()
    assert len(figure.axes) == 4
    pyplot.close(figure)


def test_a_value_that_no_null_graph_has_is_drawn_at_the_edge():
    figure = made.result(run("degree", {"triads[a]": 10.0, "triads[b]": [0.0] * 39}, n=39)).plot("answer")
    [axes] = figure.axes
    assert [[1, axes.get_ylim()[1]]] in [line.get_xydata().tolist() for line in axes.lines]
    pyplot.close(figure)


def test_runs_may_differ_in_their_graphs_metrics_and_nulls(tmp_path):
    runs = [
        run("degree", {"Q": [1.5, None, math.pi], "club[2]": [1e-7, 2.0, 3.0]}, n=3, network="a,1"),
        run("weights", {"r": 0.0, "club[1]": 0.0}, n=2, network="b"),
        made.sole("degree", ["Q"], "c"),
    ]
    runs[0].tests[1].ratio = 6.0
    made.result(*runs).save(tmp_path)
    result = nm.load(tmp_path)
    assert list(result.samples) == ["network", "null", "replicate", "Q", "club[2]", "club[1]", "r"]
    assert result.samples["r"].isna().tolist() == [True] * 3 + [False] * 2
    written = list(csv.reader(io.StringIO(data.samples_csv(result._results).decode())))
    assert written[2] == ["a,1", "degree", "1", "", "2.0", "", ""] and written[0] == list(result.samples)
    values = [[float(cell or "nan") for cell in row[3:]] for row in written[1:]]
    np.testing.assert_array_equal(values, result.samples.iloc[:, 3:])
    assert list(result.summary)[-2:] == ["note", "ratio"] and result.summary["ratio"][1] == 6
    assert "Each null gave 2 to 3 random graphs" in made.pdf_text(tmp_path)
    assert "For c no other graph meets the constraints" in made.pdf_text(tmp_path)


def test_the_methods_say_how_each_kind_was_taken():
    kinds = {"web": ["sides"], "brain": ["weights", "directions"], "plain": []}
    runs = [run("degree", {"Q": 0.0}, n=3, network=name) for name in kinds]
    steps = {name: [components.record(whole=name == "web", directed=name == "brain")] for name in kinds}
    results = made.results(*runs, networks=[made.network(name, kinds=kinds[name], steps=steps[name]) for name in kinds])
    text = methods.paragraphs(results)[0]
    assert "web was taken as a simple, undirected, unweighted, two-mode graph and tested whole, with every" in text
    assert "brain was taken as a simple, directed, weighted graph and tested on its largest weakly connected" in text
    assert "plain was taken as a simple, undirected, unweighted graph and tested on its largest component" in text


def test_a_study_counts_its_networks_by_where_they_lie_and_why_they_were_left_out():
    study = made.study(40)
    modularity, _ = across_networks(study)["degree"]
    sole, unmixed = {k for k in range(40) if k % 7 == 6}, set(range(0, 40, 10))
    above = set(range(0, 40, 4)) - sole - unmixed
    expected = {"untested": len(sole), "flagged": len(unmixed - sole), "above": len(above)}
    assert modularity.counts == {**expected, "within": 40 - sum(expected.values())}
    assert causes.skipped(study) == [
        "25 networks not tested, such as bad0: it has no edges.",
        "3 networks not tested, such as odd0: odd0.txt is not text (0 bytes).",
    ]
    screen, piped = (as_text(digest(study, full=full), 100) for full in (False, True))
    assert len(screen.splitlines()) < 30 and "g17" not in screen and "g17" in piped and "Table 2" in piped
    assert f"modularity Q is higher in {len(above) / (40 - len(sole | unmixed)):.0%}" in words(screen)
    assert "5 networks not tested under degree: no other graph" in words(screen)


@pytest.mark.slow
def test_the_pdf_of_a_study_does_not_grow_with_it(tmp_path):
    study = made.study(130)
    for number, network in enumerate(study.networks):
        network.group = f"group {number}"
    Result(study).save(tmp_path)
    pages = pdf_pages(tmp_path)
    assert len(pages) <= 5 and "Of 101 networks tested" in pages[0] and "g77" not in " ".join(pages)
    assert [tag for tag, _ in Page(tmp_path).tags].count("noscript") == 130


@pytest.mark.slow
def test_a_name_cannot_turn_our_words_around(tmp_path):
    stored = (STORED / "results.json").read_text("utf-8").replace('"florentine"', '"a\u202eb"')
    (tmp_path / "results.json").write_text(stored, "utf-8")
    nm.load(tmp_path).save(tmp_path / "out")
    assert (
        r"tests of a\u202eb 15 nodes" in pdf_pages(tmp_path / "out")[0] and "\u202e" not in Page(tmp_path / "out").text
    )
    assert fenced("שלום עולם: 12, אב") == "שלום עולם\u200e: 12, אב\u200e"


@pytest.mark.slow
def test_the_command_line_finds_communities_and_draws_a_report_without_importing_matplotlib(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "nullmodels", "compare", "karate", "-n", "2", "--jobs", "1"]
    imports = subprocess.run([*command, "--out", tmp_path], capture_output=True, text=True, check=True).stderr
    assert "igraph.drawing" in imports and "matplotlib.colors" not in imports and (tmp_path / "report.pdf").is_file()
