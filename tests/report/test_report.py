import csv
import re
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib import pyplot

import nullmodels as nm
from nullmodels.report.blocks import Table, cells
from nullmodels.report.wording import numbers
from nullmodels.report.writers import exports
from nullmodels.study.analysis.verdicts import cases_of
from tests.report.made import Page, one_test, pdf_text, words

HOSTILE = r'=<script>"#panic()" $\frac{a$ _b_ & 50% ../|'


def test_a_table_2_cell():
    assert numbers.mean_and_deviation(one_test(21.0, [16.0] * 2 + [17.0] * 3, "less")) == "16.6 [-4.4]"
    assert numbers.mean_and_deviation(one_test(0.5001, [0.5], "less")) == "0.500 [0.000]"


@pytest.mark.slow
def test_25_graphs_claim_no_significance_and_name_the_n_that_would():
    text = words(nm.compare("lesmis", "degree", seed=1))
    assert "above all 25 null graphs" in text and "not explained" not in text
    assert "under 0.077" in text and "n = 199" in text and "relative to the generator" not in text
    assert "not explained by degrees (higher; z = +" in words(nm.compare("lesmis", "degree", n=199, seed=1))


def findings(result):
    """For each metric: the verdict, its null, and the outcome there or why it is open."""
    [case] = cases_of(result._results)
    return [(v.kind, v.finding.run.model.kind, v.finding.reason or v.finding.outcome) for v in case.verdicts]


def test_a_real_ladder_names_the_first_null_that_accounts_for_a_metric():
    G = next(nm.ensemble(nm.degree_sequence("exponential", 150, 6, seed=1), "degree", seed=1))
    result = nm.compare(G, ["degree", "density"], metrics=["spectral_radius"], n=39, seed=1)
    assert findings(result) == [("explained", "degree", "typical")]
    result = nm.compare(nx.ring_of_cliques(9, 5), ["density", "degree"], metrics=["modularity"], n=39, seed=1)
    assert findings(result) == [("unexplained", "degree", "differs")]


@pytest.mark.parametrize(
    ("null", "options", "reason"),
    [
        (nm.Degree(), {"n": 5}, "too few"),
        (nm.Degree(), {"alternative": "less"}, "weak"),
        (nm.Clustered(target=0.01, upward_only=True), {}, "target missed"),
        (nm.Clustered(target=0.5), {"metrics": ["sv_transitivity"]}, "unmatched"),
    ],
)
def test_a_real_ladder_claims_no_more_than_was_shown(null, options, reason):
    result = nm.compare("lesmis", ["density", null], **{"metrics": ["modularity"], "n": 39, "seed": 1, **options})
    assert findings(result) == [("unknown", null.name, reason)]
    assert ("the side not tested" in words(result)) == ("alternative" in options)


def test_the_side_comes_from_the_ranks_and_numbers_keep_their_figures():
    skewed = one_test(1.83, [0.5] * 998 + [1e15], "two-sided")
    assert skewed.higher and skewed.deviation > 0 and numbers.observed(skewed) == "1.83"
    assert numbers.mean_and_deviation(one_test(1000.26, [1000.22, 1000.24], "less")) == "1000.23 [-0.03]"
    assert numbers.mean_and_deviation(one_test(0.0185, [0.0033, 0.0035], "less")) == "0.0034 [-0.0151]"
    assert one_test(5e200, [1e200, 2e200, 3e200], "less").z == pytest.approx(3)


def test_the_methods_name_a_descent_and_no_walk_that_was_not_made(tmp_path):
    nm.compare(nx.davis_southern_women_graph(), metrics={"huge": lambda G: 1e17}, n=2, seed=1).save(tmp_path / "down")
    assert "2 graphs started above the target" in pdf_text(tmp_path / "down")
    nm.compare(nx.random_labeled_tree(30, seed=1), ["clustered", "degree"], n=2, seed=1).save(tmp_path / "tree")
    assert "drawn directly" in pdf_text(tmp_path / "tree") and "attempted" not in pdf_text(tmp_path / "tree")


def test_a_missed_target_is_flagged_everywhere(tmp_path):
    result = nm.compare("karate", nm.Clustered(target=0.01, upward_only=True), n=3, seed=1)
    result.save(tmp_path)
    files = [(tmp_path / name).read_text(encoding="utf-8") for name in ("summary.csv", "tables/table2.tex")]
    for text in (repr(result), result._repr_html_(), Page(tmp_path).text, pdf_text(tmp_path), *files):
        assert "target missed" in text


def test_the_report_says_what_was_run(tmp_path):
    nm.compare("karate", nm.Clustered(tolerance=0.02), n=5, seed=77).save(tmp_path)
    page = Page(tmp_path)
    for text in (words(page.text), pdf_text(tmp_path)):
        for fact in ("seed 77", "tolerance was 0.02", "SHA-256", "Dropped weights", "Bansal", "relative to the"):
            assert fact in text
        assert (
            text.index("too few to show significance")
            < text.index("Figure 1")
            < text.index("Table 1")
            < text.index("Table 2")
            < text.index("Methods")
        )
    sources = [value for _, each in page.tags for name, value in each.items() if name in ("src", "href")]
    assert len(sources) >= 9 and all(source.startswith("data:") for source in sources)
    assert len(list(tmp_path.glob("figures/*.svg"))) == len(list(tmp_path.glob("figures/*.pdf"))) >= 11


def test_users_text_stays_text(tmp_path):
    out = tmp_path / "out"
    result = nm.compare({HOSTILE: "karate", "a\x1b\nb": "florentine"}, metrics={r"$\x_#[": nx.radius}, n=3, seed=1)
    result.save(out)
    page = Page(out)
    assert HOSTILE in page.text and [tag for tag, _ in page.tags].count("script") == 1
    assert "<script>" not in result._repr_html_() and "\x1b" not in repr(result)
    assert "#panic()" in pdf_text(out).replace(" ", "")
    drawn = [path.read_bytes() for path in out.glob("figures/*.svg")]
    assert r"$\x_#[" in {text for svg in drawn for text in ElementTree.fromstring(svg).itertext()}
    for name in ("summary.csv", "samples.csv", "tables/table1.csv"):
        assert list(csv.reader((out / name).read_text(encoding="utf-8").splitlines()))[1][0] == f"'{HOSTILE}"
    assert list(tmp_path.iterdir()) == [out]
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in out.rglob("*"))
    assert nm.load(out).summary["network"][0] == HOSTILE


def test_latex_and_markdown_escape_their_markup():
    table = Table("t", "c", ["Network", "T̃"], [cells([r"[a_b] & 5% \x|", "-0.5 [-1]"])])
    assert r"{[}a\_b{]} \& 5\% \textbackslash{}x\textbar{} & $-$0.5 {[}$-$1{]} \\" in exports.as_latex(table)
    assert r"$\tilde{T}$" in exports.as_latex(table) and r"\toprule" in exports.as_latex(table)
    assert r"| [a\_b] \& 5% \\x\| | -0.5 [-1] |" in exports.as_markdown(table)
    assert ",-0.5 [-1]" in exports.as_csv(table)


def test_a_wide_table_is_split_with_its_names_repeated():
    table = Table("t", "c", ["Name", *"abcdef"], [cells(["row", *["0123456789"] * 6])])
    assert [part.columns for part in table.split(45)] == [["Name", *"abc"], ["Name", *"def"]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "panels"), [("answer", 5), ("distributions", 10), ("ladder", 5), ("curves", 6), ("traces", 3)]
)
def test_plot(kind, panels):
    figure = nm.compare("karate", ["clustered", "degree"], n=5, seed=1).plot(kind)
    figure.canvas.draw()
    assert len(figure.axes) == panels
    pyplot.close(figure)


@pytest.mark.slow
@pytest.mark.parametrize("G", [nx.path_graph(2), nx.star_graph(5), nx.complete_graph(5)])
def test_a_report_is_drawn_even_when_nothing_can_vary(G, tmp_path):
    nm.compare(G, ["clustered", "joint-degree-clustered"], n=1, seed=1).save(tmp_path)
    assert re.search("no room to rewire|No variation", pdf_text(tmp_path))
