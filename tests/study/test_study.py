import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.study.planning.studyfile import read_study
from tests.commands import run
from tests.conftest import ROOT

STUDY = """
nulls = [{ name = "clustered", measure = "transitivity" }]
metrics = ["diameter", "mine:hubs"]
n = 4
seed = 1

[[networks]]
path = "nets/*.txt"
group = "rings"

[[networks]]
dataset = "lesmis"
threshold = 1
"""


@pytest.fixture
def study(tmp_path):
    (tmp_path / "nets").mkdir()
    for k in (4, 5):
        nx.write_edgelist(nx.ring_of_cliques(k, 4), tmp_path / f"nets/ring{k}.txt", data=False)
    (tmp_path / "mine.py").write_text("def hubs(G):\n    return len(G)\n")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def observed_hubs(study):
    return nm.load(study.with_name("study-results")).summary.query("metric == 'hubs'").set_index("network")["observed"]


@pytest.mark.slow
def test_a_bad_network_is_reported_and_the_rest_finish(study):
    study.with_name("nets").joinpath("bad.txt").write_bytes(b"")
    assert "bad.txt was not tested" in run("run", study, code=2).stderr
    assert observed_hubs(study).to_dict() == {"ring4": 16, "ring5": 20, "lesmis": 58}
    report = study.with_name("study-results").joinpath("report.html").read_text(encoding="utf-8")
    assert "bad.txt was not tested" in report and "Summary by group" in report and str(study.parent) not in report
    study.with_name("nets").joinpath("bad.txt").write_text("a b\nb c\n")
    assert "Reusing 12 stored replicates of 16" in run("run", study).stderr


@pytest.mark.slow
def test_a_metric_that_fails_on_one_network_spares_the_others(study):
    study.with_name("mine.py").write_text("def hubs(G):\n    return 1 / (len(G) - 16)\n")
    assert "ring4 was not tested under clustered" in run("run", study, code=1).stderr
    assert list(observed_hubs(study).index) == ["ring5", "lesmis"]


@pytest.mark.slow
def test_changed_code_or_input_never_reuses_stale_replicates(study):
    run("run", study)
    nx.write_edgelist(nx.ring_of_cliques(6, 4), study.parent / "nets/ring5.txt", data=False)
    assert "different run" in run("run", study, code=2).stderr
    assert "Reusing 8 stored" in run("run", study, "--overwrite").stderr
    study.with_name("mine.py").write_text("def hubs(G):\n    return -len(G)\n")
    assert "Reusing" not in run("run", study, "--overwrite").stderr
    assert observed_hubs(study)["ring5"] == -24


@pytest.mark.slow
def test_a_metric_whose_data_changed_is_computed_again(study):
    study.with_name("mine.py").write_text("def hubs(G):\n    import late\n    return late.factor * len(G)\n")
    study.with_name("late.py").write_text("factor = 1\n")
    run("run", study)
    study.with_name("late.py").write_text("factor = 100\n")
    assert "no longer gives its stored values" in run("run", study, "--overwrite").stderr
    assert nm.load(study.with_name("study-results")).samples["hubs"].min() == 1600


def test_every_fault_is_named_before_work_starts(tmp_path):
    (tmp_path / "s.toml").write_text(
        'sead = 1\nn = "many"\nmetrics = ["diamter"]\nnulls = [{ name = "degree", walk_lenght = 3 }, "uniform"]\n'
        '[[networks]]\npath = "none/*.csv"\ntreshold = 1\n[[networks]]\ndataset = "karat"\nseed = 2\n[[networks]]\n'
    )
    with pytest.raises(nm.InputError) as caught:
        read_study(tmp_path / "s.toml")
    for meant in ("seed", "diameter", "walk_length", "clustered-uniform", "threshold", "karate"):
        assert f"Did you mean '{meant}'" in str(caught.value)
    for fault in ("n must be", "No file matches", "belongs to the whole study", "network 3: Give either"):
        assert fault in str(caught.value)


@pytest.mark.parametrize("text", ["networks = 3", "networks = [[1]]", "nulls = [{}]", "metrics = [3]", "nulls = [[]]"])
def test_values_of_the_wrong_type_raise_our_error(text, tmp_path):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(nm.InputError, match="needs mending"):
        read_study(tmp_path / "s.toml")


@pytest.mark.parametrize("path", sorted(ROOT.glob("datasets/*.toml")), ids=lambda path: path.name)
def test_the_example_studies_are_sound(path):
    file = read_study(path)
    assert file.sources and file.specification.settings.seed is not None
