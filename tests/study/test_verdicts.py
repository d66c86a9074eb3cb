"""The verdict for each way in which a ladder can come out."""

import itertools

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.messages import Message
from nullmodels.nulls import NULLS
from nullmodels.nulls.contract import Target
from nullmodels.study.analysis.findings import findings_of
from nullmodels.study.analysis.verdicts import cases_of
from nullmodels.study.records import Agreement
from tests.report import made
from tests.report.made import BEYOND, FAR, NEAR, SAME, Page, degree, run, uniform, words


def judged(*runs):
    [case] = cases_of(made.results(*runs))
    return case.verdicts[0]


def adjusted_to(p, made_run):
    made_run.tests[0].p_adjusted = p
    return made_run


def under(null, mean, **more):
    return run(null, {"Q": mean}, **more)


def walked(mean, ends, halfways=None, agrees=False):
    """A run that has not mixed, with Q at these ends of its independent walks."""
    made_run = uniform(mean, mixed=False)
    made_run.diagnostics.mixing.agreements.append(Agreement("Q", mean, sum(ends) / 4, agrees, ends, halfways or ends))
    return made_run


def aimed(mean, **target):
    return under("clustered", mean, targets=[Target("transitivity", 0.5, (0.4, 0.6), **target)])


D, U, J, S = "degree", "clustered-uniform", "joint-degree", "strength"
TRIADS = {"triads[a]": FAR, "triads[b]": SAME}
CASES = {  # the runs; the verdict, its side and its null; the outcome under that null, or why it is open
    "the weaker suffices": ([degree(SAME), uniform(SAME)], "explained", "", D, "typical"),
    "only the stronger": ([uniform(SAME), degree(FAR)], "explained", "", U, "typical"),
    "neither": ([degree(FAR), uniform(NEAR)], "unexplained", "higher", U, "differs"),
    "opposite sides": ([degree(FAR), uniform(BEYOND)], "unexplained", "lower", U, "differs"),
    "one null": ([degree(BEYOND)], "unexplained", "lower", D, "differs"),
    "the weaker unmixed": ([degree(FAR, mixed=False), uniform(FAR)], "unexplained", "higher", U, "differs"),
    "only the weaker": ([degree(SAME), uniform(BEYOND)], "split", "lower", U, "differs"),
    "unmixed": ([degree(FAR), uniform(SAME, mixed=False)], "unknown", "", U, "not mixed"),
    "unmixed and far": ([degree(FAR), uniform(BEYOND, mixed=False)], "unknown", "", U, "not mixed"),
    "walks far to one side": ([degree(FAR), walked(BEYOND, [22, 23, 21, 22])], "unexplained", "lower", U, "differs"),
    "walks far apart": ([walked(BEYOND, [27, 23, 21, 22])], "unknown", "", U, "not mixed"),
    "walks apart, yet very far": ([walked(30.0, [30, 42, 31, 33])], "unexplained", "lower", U, "differs"),
    "walks as apart, and nearer": ([walked(15.0, [15, 18, 16, 17])], "unknown", "", U, "not mixed"),
    "walks that do not bear it out": ([walked(13.0, [11, 12, 11.5, 12], agrees=True)], "unknown", "", U, "not mixed"),
    "walks on both sides": ([walked(BEYOND, [0, 0, 0, 0])], "unknown", "", U, "not mixed"),
    "a walk drifts nearer": ([walked(BEYOND, [22, 23, 21, 22], [22, 27, 21, 22])], "unknown", "", U, "not mixed"),
    "walks drift away": ([walked(BEYOND, [22, 23, 21, 22], [17] * 4)], "unexplained", "lower", U, "differs"),
    "walks agree on it": ([walked(SAME, [9, 11, 10.5, 10], agrees=True)], "explained", "", U, "typical"),
    "walks agree on average": ([walked(SAME, [2, 18, 3, 17], agrees=True)], "unknown", "", U, "not mixed"),
    "walks move together": ([walked(SAME, [9, 11, 10.5, 10], [5] * 4, agrees=True)], "unknown", "", U, "not mixed"),
    "unmixed cannot contradict": ([degree(SAME), uniform(BEYOND, mixed=False)], "explained", "", D, "typical"),
    "in a tail": ([degree(FAR), adjusted_to(0.12, uniform(7.8))], "unknown", "", U, "weak"),
    "near significance": ([degree(8.2)], "unknown", "", D, "weak"),
    "too few, within": ([degree(SAME, n=9), uniform(SAME, n=9)], "unknown", "", U, "too few"),
    "too few, beyond": ([degree(FAR, n=9)], "unknown", "", D, "too few"),
    "too few of the weaker": ([degree(SAME, n=9), uniform(SAME)], "explained", "", U, "typical"),
    "held": ([degree(FAR), uniform(SAME, held=["Q"])], "explained", "", U, "held"),
    "not held": ([degree(FAR), made.not_held()], "unknown", "", U, "not held"),
    "no other graph": ([degree(FAR), made.sole(U, ["Q"])], "explained", "", U, "sole"),
    "no variation": ([degree([10.0] * 199, edges_kept=1.0)], "unknown", "", D, "no variation"),
    "left alone": ([degree(FAR), under("weights", SAME, held=["Q"])], "unexplained", "higher", D, "differs"),
    "left alone, and no other graph": (
        [degree(FAR), under("weights", SAME, held=["Q"], sole=True)],
        *("unexplained", "higher", D, "differs"),
    ),
    "a function left alone": ([degree(FAR), under("weights", [10.0] * 199)], "unexplained", "higher", D, "differs"),
    "a generator of another measure": (
        [under(nm.Clustered(measure="clustering"), SAME, held=["Q"]), uniform(FAR)],
        *("explained", "", "clustered (measure=clustering)", "held"),
    ),
    "a sound run beside an unmixed one": (
        [under(nm.Degree(walk_length=5), FAR, mixed=False), degree(FAR)],
        *("unexplained", "higher", D, "differs"),
    ),
    "outdated": ([uniform(FAR, outdated="The cell was too wide.")], "unknown", "", U, "outdated"),
    "target missed": ([aimed(FAR, missed=1)], "unknown", "", "clustered", "target missed"),
    "valid over generator": ([under("clustered", SAME), uniform(FAR)], "unexplained", "higher", U, "differs"),
    "another target": ([aimed(SAME, matched=False), uniform(FAR)], "explained", "", "clustered", "typical"),
    "undefined": ([degree(FAR, observed=None)], "untested", "", D, "undefined"),
    "outside the band": ([adjusted_to(1.0, run(D, TRIADS))], "unknown", "", D, "weak"),
    "one of many": ([run(D, TRIADS)], "unexplained", "higher", D, "differs"),
    "many on both sides": ([run(D, {**TRIADS, "triads[b]": BEYOND})], "unexplained", "", D, "differs"),
    "not nested, one accounts": ([under(J, FAR), under(S, SAME)], "explained", "", S, "typical"),
    "not nested, both account": ([under(J, SAME), under(S, SAME)], "explained", "", J, "typical"),
    "not nested, one open": ([under(J, SAME, mixed=False), uniform(FAR)], "unknown", "", J, "not mixed"),
    "not nested, neither": ([under(J, FAR), under(S, BEYOND)], "unexplained", "higher", J, "differs"),
    "within both": (
        [under(J, SAME), uniform(FAR), under("joint-degree-clustered", FAR)],
        *("split", "higher", "joint-degree-clustered", "differs"),
    ),
    "one null, two answers": (
        [under(nm.Degree(walk_length=5), FAR), degree(SAME)],
        *("split", "higher", "degree (walk_length=5.0)", "differs"),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_verdict_in_every_order_of_the_nulls(name):
    runs, *expected = CASES[name]
    for verdict in (judged(*order) for order in itertools.permutations(runs)):
        finding = verdict.finding
        assert [verdict.kind, verdict.side, finding.run.null, finding.reason or finding.outcome] == expected


@pytest.mark.parametrize("name", CASES)
def test_every_screen_words_the_same_verdict(name):
    runs, kind, *_ = CASES[name]
    [text] = made.result(*runs).verdicts["text"]
    assert text.startswith("cannot tell") == (kind == "unknown")
    assert all(text.split(":")[0] in words(made.result(*runs, explained=each)) for each in (False, True))
    if len(runs) == 1:
        assert (findings_of(made.results(*runs), runs[0]).popitem()[1].standing == "within") <= (kind == "explained")


def test_a_verdict_from_an_unmixed_walk_is_provisional_and_a_side_comes_with_a_range_and_no_mean(tmp_path):
    sided = made.result(*CASES["walks far to one side"][0], explained=True)
    agreed, mixed = made.result(*CASES["walks agree on it"][0]), made.result(*CASES["neither"][0])
    assert [each.verdicts["provisional"].item() for each in (sided, agreed, mixed)] == [True, True, False]
    sided.save(tmp_path)
    for text in map(words, (sided, Page(tmp_path).text, made.pdf_pages(tmp_path)[0], sided.verdicts["text"].item())):
        assert "the walks lie at 20.0 to 23.0; provisional" in text and "z = −10" not in text and "gap left" not in text


def test_graphs_that_keep_too_many_of_the_observed_edges_explain_nothing():
    remembering = walked(SAME, [9, 11, 10.5, 10], agrees=True)
    remembering.diagnostics.mixing.agreements.append(Agreement("edges_kept", 0.6, 0.16, False))
    assert judged(remembering).kind == "unknown"


def test_an_unmixed_null_that_rejects_is_not_said_to_maybe_suffice():
    texts = [made.result(degree(mean, mixed=False), uniform(SAME)).verdicts["text"][0] for mean in (SAME, FAR)]
    assert ["may suffice" in text for text in texts] == [True, False]


def test_caveats_go_with_verdicts_that_rest_on_the_test():
    cliques = [Message.warning("Packed.", "cliques")]
    assert judged(under("clustered", SAME, warnings=cliques)).caveats == ["generator", "cliques"]
    assert judged(under("clustered", SAME, held=["Q"], warnings=cliques)).caveats == []
    warned = made.result(
        uniform(FAR, warnings=cliques), networks=[made.network(warnings=[Message.warning("Two.", "two-mode")])]
    )
    assert warned.verdicts["caveat"].tolist() == ["Packed. Two."]


@pytest.mark.parametrize(("weak", "strong", "share"), [(FAR, NEAR, 0.4), (FAR, BEYOND, 2.0), (NEAR, 1.0, -0.5)])
def test_the_share_of_the_gap_that_clustering_closes(weak, strong, share):
    gap = judged(under("density", -50.0), degree(weak), uniform(strong), under("labels", 3.0)).gap
    assert (gap.share, gap.weak.run.null, gap.strong.run.null) == (pytest.approx(share), D, U)


@pytest.mark.parametrize(
    "runs",
    [
        [degree(9.5), uniform(NEAR)],
        [degree(FAR), uniform(NEAR, mixed=False)],
        [degree(FAR, mixed=False), uniform(NEAR)],
        [degree(FAR), uniform(SAME, held=["Q"])],
        [under(J, FAR), uniform(NEAR)],
        [degree(FAR), under("labels", NEAR)],
        [uniform(FAR), under(nm.JointDegreeClustered(measure="transitivity"), NEAR)],
    ],
)
def test_no_share_is_given_without_a_gap_between_trusted_means_of_nested_nulls(runs):
    assert judged(*runs).gap is None


WIRING = {"density", D, J, "clustered", U, "joint-degree-clustered", "reciprocity", S}
WITHIN = {
    "density": set(),
    D: {"density"},
    J: {"density", D},
    S: {"density", D},
    "reciprocity": {"density", D},
    "clustered": {"density", D, U},
    U: {"density", D, "clustered"},
    "joint-degree-clustered": {"density", D, J, "clustered", U},
    "weights": WIRING - {S} | {"distance"},
    "labels": set(),
    "totals": set(),
    "concentration": {"totals"},
    "gravity": set(),
    "groups": set(),
    "distance": {"density", D},
    "custom": set(),
}


def test_which_nulls_are_within_which():
    needed = {"distance": {"of": "x"}, "custom": {"function": print}}
    contracts = {name: null(**needed.get(name, {})).contract({"weights", "attributes"}) for name, null in NULLS.items()}
    for name, own in contracts.items():
        assert {other for other in contracts if own.is_within(contracts[other])} - {name} == WITHIN[name]
        assert all(contracts[other].rank() <= own.rank() for other in WITHIN[name])
    ladder = [nm.Totals(), nm.Totals(ties=True), nm.Concentration(), nm.Concentration(clumps=True)]
    for weak, strong in itertools.combinations([null.contract({"weights"}) for null in ladder], 2):
        assert strong.is_within(weak) and not weak.is_within(strong)
    assert nm.Labels(within="site").contract({"attributes"}).is_within(contracts["labels"])


def test_the_terminal_the_report_and_the_table_agree_on_a_value_near_significance(tmp_path):
    G = nx.connected_watts_strogatz_graph(20, 4, 1.0, seed=4)
    result = nm.compare(G, "degree", metrics=["diameter"], n=99, seed=1)
    result.save(tmp_path)
    assert result.summary["p"].tolist() == [0.06] and result.verdicts["verdict"].tolist() == ["unknown"]
    for text in map(words, (result, result._repr_html_(), Page(tmp_path).text, made.pdf_text(tmp_path))):
        assert "cannot tell" in text.lower() and "consistent with" not in text
    assert (tmp_path / "verdicts.csv").read_text().splitlines() == [
        "network,metric,verdict,side,null,provisional,caveat,text",
        'network,diameter,unknown,,degree,False,,"cannot tell: high, but short of significance"',
    ]


@pytest.mark.slow
def test_the_order_of_two_nulls_that_are_not_nested_changes_no_verdict():
    options = {"keep": "weights", "metrics": ["transitivity", "weighted_clustering"], "n": 99, "seed": 1}
    first, second = (nm.compare("karate", nulls, **options) for nulls in ([J, S], [S, J]))
    assert first.verdicts.equals(second.verdicts)
    assert first.verdicts[["verdict", "null"]].to_numpy().tolist() == [["explained", S], ["unexplained", J]]
    assert "gap" not in words(first) + words(second)


def test_the_rich_club_of_random_graphs_is_explained_though_its_first_values_are_constant():
    graphs = {f"g{k}": nx.gnm_random_graph(25, 70, seed=k) for k in range(8)}
    result = nm.compare(graphs, "degree", metrics=["rich_club"], n=39, seed=1, correction="max-z")
    assert (result.verdicts["verdict"] == "explained").sum() >= 6
