"""A `results.json` with any one field deleted or changed is refused with our error, or can be shown in full."""

import copy
import json
import random
from pathlib import Path

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.report.document.compose import compose
from nullmodels.study.storage.results_file import write_results

STORED = (Path(__file__).parents[1] / "stored/v1/results.json").read_text()
DELETE = object()


def places(value, path=()):
    """Every field, and the first item of every list. The runs are all visited."""
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in items:
        if not isinstance(key, int) or key == 0 or path == ("runs",):
            yield (*path, key), item
            yield from places(item, (*path, key))


def changes(stored):
    for path, value in places(stored):
        others = {str: ["", "?"], list: [[]], dict: [{}], int: [0, -1, 999], float: [0, -1e300, float("nan"), 1e999]}
        yield from ((path, other) for other in [DELETE, None, *others.get(type(value), [True])])


def changed(stored, path, other):
    root = part = copy.deepcopy(stored)
    for key in path[:-1]:
        part = part[key]
    if other is DELETE:
        del part[path[-1]]
    else:
        part[path[-1]] = other
    return root


def opened(stored, folder):
    (folder / "results.json").write_text(json.dumps(stored))
    return nm.load(folder)


@pytest.mark.slow
@pytest.mark.parametrize("today", [False, True], ids=["format 1", "today's format"])
def test_no_change_gives_a_traceback(today, tmp_path):
    write_results(nm.load(Path(__file__).parents[1] / "stored/v2")._results, tmp_path)
    stored, shown = json.loads((tmp_path / "results.json").read_bytes() if today else STORED), []
    for path, other in random.Random(1).sample(list(changes(stored)), 120):
        try:
            result = opened(changed(stored, path, other), tmp_path)
        except nm.InputError as error:
            assert "results.json" in str(error)
        else:
            assert repr(result) and result.notes and len(result.summary) and len(result.diagnostics)
            assert len(result.verdicts)
            shown.append(result)
    assert 10 < len(shown) < 80
    for result in shown[:3]:
        assert compose(result._results).blocks


@pytest.mark.parametrize(
    ("path", "other", "message"),
    [
        (["runs"], [], "has no runs"),
        (["networks"], [], "but not that network"),
        (["metrics", 0], DELETE, "not among the metrics"),
        (["runs", 0, "tests", 0], DELETE, "a test and samples for each metric"),
        (["settings", "n"], 99, "for 99 null graphs"),
        (["settings", "correction"], "?", "Unknown correction"),
        (["runs", 0, "tests", 0, "p"], 1.5, r"<= 1.0 - at `..runs.0..tests.0..p`"),
        (["runs", 0, "tests", 0, "n"], 1, "counts 1 null graphs"),
        (["runs", 0, "degrees"], [], "does not fit its degrees"),
        (["networks", 0, "description", "edges"], DELETE, "lacks its edges"),
        (["format_version"], DELETE, "lacks 'format_version'"),
    ],
)
def test_the_contradiction_is_named(path, other, message, tmp_path):
    with pytest.raises(nm.InputError, match=f"damaged.*{message}"):
        opened(changed(json.loads(STORED), path, other), tmp_path)


def test_one_of_many_values_must_have_its_key(tmp_path):
    write_results(nm.compare("florentine", "degree", metrics=["rich_club"], n=2, n_jobs=1)._results, tmp_path)
    stored = json.loads((tmp_path / "results.json").read_bytes())
    assert len(opened(stored, tmp_path).summary) > 1
    with pytest.raises(nm.InputError, match="with the key ''"):
        opened(changed(stored, ["runs", 0, "samples", "metrics", 0, "key"], DELETE), tmp_path)


def test_stored_names_cannot_reverse_our_words(tmp_path):
    name = json.loads(STORED)["networks"][0]["name"]
    result = opened(json.loads(STORED.replace(f'"{name}"', '"a\u202eb"')), tmp_path)
    assert "a\\u202eb" in repr(result) and "\u202e" not in repr(result)


def test_a_function_may_have_numbers_for_keys_on_one_network_and_names_on_another(tmp_path):
    networks = {"numbered": nx.wheel_graph(8), "named": nx.florentine_families_graph()}
    result = nm.compare(networks, "degree", metrics={"m": lambda G: nx.clustering(G, [*G][:4])}, n=3, seed=1)
    result.save(tmp_path)
    assert nm.load(tmp_path).summary.equals(result.summary)
