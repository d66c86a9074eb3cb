"""The words that go into print. What they say is decided in `study/`, and tested there."""

import math
import re

import pytest

import nullmodels as nm
from nullmodels.messages import Message
from nullmodels.report.document.digest import alerts, digest
from nullmodels.report.wording import notes
from nullmodels.report.wording.answer import paragraph
from nullmodels.report.wording.summary import sum_up
from nullmodels.report.writers.terminal import as_text
from nullmodels.study import records
from nullmodels.study.analysis.ladders import across_networks
from nullmodels.study.analysis.verdicts import cases_of
from tests.report import made
from tests.report.made import BEYOND, FAR, NEAR, SAME, Page, degree, not_held, pdf_text, run, uniform, words


def case(*runs):
    return cases_of(made.results(*runs))[0]


TEXTS = {
    "explained by degrees and clustering T~: degrees alone may suffice; could miss ±2.0": [
        degree(SAME, n=9),
        uniform(SAME),
    ],
    "explained by neither: lower, though higher than expected from degrees": [degree(FAR), uniform(BEYOND)],
    "depends on the null: in line with degrees alone, yet lower than expected from degrees and clustering T~": [
        degree(SAME),
        uniform(BEYOND),
    ],
    "cannot tell: walk not mixed; higher than expected from degrees alone": [degree(FAR), uniform(SAME, mixed=False)],
    "cannot tell: walk not mixed, under strength; higher than expected from joint degrees alone": [
        run("joint-degree", {"Q": FAR}),
        run("strength", {"Q": SAME}, mixed=False),
    ],
    "cannot tell: too few graphs; above all 9 null graphs": [degree(FAR, n=9)],
    "explained by degrees: could miss ±2.0; undecided against degrees and clustering T~ (walk not mixed)": [
        degree(SAME),
        uniform(BEYOND, mixed=False),
    ],
    "explained by degrees and strengths: could miss ±2.0; yet higher than expected from joint degrees; relative to a "
    "generator": [
        run("joint-degree", {"Q": FAR}),
        run("strength", {"Q": SAME}),
    ],
}


@pytest.mark.parametrize("text", TEXTS)
def test_a_verdict_tells_what_the_other_nulls_show(text):
    assert made.result(*TEXTS[text]).verdicts["text"].tolist() == [text]


@pytest.mark.parametrize(
    ("weak", "strong", "said"),
    [(FAR, NEAR, "closes 40% of the gap left by degrees"), (FAR, BEYOND, "overshoots by 100%"), (NEAR, 1.0, "widens")],
)
def test_the_gap(weak, strong, said):
    assert said in words(made.result(degree(weak), uniform(strong)))


def test_an_unmixed_walk_gets_no_side_z_or_effect_size_anywhere(tmp_path):
    unmixed = uniform(-32.0, mixed=False)
    results, result = made.results(unmixed), made.result(unmixed)
    result.save(tmp_path)
    explained = repr(made.result(unmixed, explained=True))
    texts = [repr(result), explained, paragraph(case(unmixed)), Page(tmp_path).text, pdf_text(tmp_path)]
    texts += [path.read_text("utf-8") for path in tmp_path.glob("tables/table2.*")]
    assert unmixed.tests[0].significant and unmixed.tests[0].z == pytest.approx(42, abs=0.2)
    for text in map(words, texts):
        assert "not mixed" in text.lower()
        assert not re.search(r"\b(higher|lower|above|below)\b|\b42\.\d|z = \+", text.split("Methods")[0])
    assert "not a typical graph" in words(explained)
    assert across_networks(results)["clustered-uniform"][0].counts == {"flagged": 1}
    assert "#560019" not in (tmp_path / "figures/z_clustered-uniform.svg").read_text("utf-8")


def test_each_cause_of_not_mixing_is_named():
    unmixed = uniform(SAME, mixed=False)

    def warning():
        return notes.warnings(made.results(unmixed), unmixed)[0]

    assert "independent starts disagree (r 0.14 against −0.27)" in warning()
    unmixed.diagnostics.mixing = records.Mixing(
        "not mixed", 0.5, 4, [], [], "drift", [records.Drift("assortativity", 0.3, 0.45)]
    )
    assert "still drifting in their second half (r 0.3 to 0.45)" in warning() and "disagree" not in warning()
    unmixed.diagnostics.mixing.cause, unmixed.diagnostics.edges_kept = "stuck", 1.0
    assert "could hardly leave the observed graph" in warning()
    assert "no room" not in " ".join(made.result(unmixed).notes)


def test_held_and_no_room_are_said_only_where_they_were_shown():
    assert "held by" in words(made.result(uniform(SAME, held=["Q"])))
    assert "held by" not in words(made.result(not_held()))
    assert "no room" not in words(made.result(degree([10.0] * 199, edges_kept=1.0)))
    assert "leave no room" in words(made.result(made.sole("degree", ["Q"])))
    explained = made.result(made.sole("degree", ["Q"]), made.sole("clustered-uniform", ["Q"]), explained=True)
    assert words(explained).endswith("No other graph has the degrees of net, so there is nothing to test.")


@pytest.mark.parametrize("explained", [False, True])
def test_warnings_reach_every_output(tmp_path, explained):
    runs = degree(FAR, warnings=[Message.warning("Packed cliques.", "code")]), uniform(FAR, outdated="A wide cell.")
    options = {
        "networks": [made.network(warnings=[Message.warning("It is bipartite.", "code")])],
        "explained": explained,
    }
    result, results = made.result(*runs, **options), made.results(*runs, **options)
    result.save(tmp_path)
    texts = [result, result._repr_html_(), result.notes, notes.all_warnings(results)]
    for text in map(words, [*texts, Page(tmp_path).text, made.pdf_pages(tmp_path)[0]]):
        assert "Packed cliques." in text and "A wide cell." in text and "It is bipartite." in text
    assert len(alerts(results)) == 3


def test_too_few_graphs_name_max_z_and_explain_unless_max_z_was_used():
    assert re.search("n = 39 .*max-z.*nullmodels explain", words(made.result(degree(FAR, n=25))))
    few = degree(FAR, n=9)
    few.tests[0].needed_n = 19
    text = words(made.result(few, correction="max-z"))
    assert "cannot give an adjusted p under 0.100" in text and "explain chooses" not in text


@pytest.mark.parametrize("width", [100, 80, 72])
def test_the_answer_fits_the_screen_and_keeps_its_verdicts(width):
    means = {"T": FAR, "r": SAME, "Q": FAR}
    runs = run("degree", means), run("clustered-uniform", {**means, "T": SAME, "Q": NEAR}), run("weights", {"w": FAR})
    results = made.results(*runs, networks=[made.network(picked="We picked these.")], explained=True)
    lines = as_text(digest(results), width).splitlines()
    assert max(map(len, lines)) <= width and len(lines) <= 34 and lines[1] == "We picked these."
    assert re.search(r"Modularity Q 10 \S+ 0.010 4.0+ 0.010 40% explained by neither: higher", words("\n".join(lines)))
    assert "within each null only: with 3 nulls, chance alone gives some finding up to 15%" in words("\n".join(lines))
    assert lines[-1] == "  - T and assortativity r are explained by their nulls."


def test_the_main_finding_comes_first_and_an_overshoot_does_not_hide_it():
    shared = nm.ClusteredUniform(measure="shared_partners")
    weak, strong = run("degree", {"r": SAME, "T": 5.0, "Q": NEAR}), run(shared, {"r": SAME, "T": 14.0, "Q": SAME})
    assert sum_up(case(weak, strong)) == [
        "Transitivity T (2.0×) and modularity Q (2.5×) are higher than expected from degrees alone.",
        "T (0.71×) is lower than expected from degrees and shared partners, which overshoot.",
        "Assortativity r is explained by degrees.",
        "Q is explained by degrees and shared partners.",
    ]
    weak, strong = run("degree", {"T": FAR, "r": 5.0, "Q": BEYOND}), run(shared, {"T": SAME, "r": 6.0, "Q": BEYOND})
    assert sum_up(case(weak, strong))[:2] == [
        "Assortativity r (1.7×) is higher, and modularity Q (0.50×) lower, than expected from degrees and shared "
        "partners.",
        "Transitivity T is higher than expected from degrees alone.",
    ]


def test_the_small_world_index_is_given_as_sigma():
    small = run("degree", {"small_world": 4.0})
    for text in (made.result(small), made.result(small, explained=True), paragraph(case(small))):
        assert "= 2.50" in words(text)
    assert "= 2.50" not in words(made.result(run("degree", {"small_world": 4.0}, mixed=False)))


def test_an_infinite_value_is_shown_and_plotted(tmp_path):
    infinite = degree(FAR)
    infinite.tests[0].sample.values[:30] = [math.inf] * 30
    test = infinite.tests[0]
    test.sample.observed, test.higher, test.high = -math.inf, False, math.inf
    test.mean = test.sd = test.se = test.z = test.deviation = None
    result = made.result(infinite)
    result.save(tmp_path)
    assert "Modularity Q (-inf): not explained by degrees (lower" in words(result) and "−∞" in Page(tmp_path).text
    drawn = (tmp_path / "figures/net_degree_q.svg").read_text("utf-8")
    assert ">−∞<" in drawn and ">∞<" in drawn and "nan" not in drawn and "inf" not in drawn
    assert (tmp_path / "samples.csv").read_text("utf-8").splitlines()[1] == "net,degree,0,inf"
