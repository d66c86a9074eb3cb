"""An option that a message advises is accepted by the command that printed it."""

import ast
import re
from pathlib import Path

import networkx as nx
import pytest
import typer
from typer.testing import CliRunner

import nullmodels as nm
from nullmodels.cli import app
from nullmodels.nulls import NULLS, option_names
from nullmodels.study.planning import studyfile
from tests.report.made import Page, pdf_pages, words

SOURCE = Path(nm.__file__).parent
FLAGS = {
    name: {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)} | {"--help"}
    for name, command in typer.main.get_command(app).commands.items()
}
TESTING = ["explain", "compare", "run"]
PRINTED_BY = {  # the first part of a module's path that fits
    "cli/generating": ["generate"],
    "cli/": [],
    "options": ["compare"],
    "settings": ["compare"],
    "paper/": ["reproduce"],
    "io/": ["describe", "generate", *TESTING],
    "api/inputs": ["compare", "generate"],
    "nulls/": ["compare", "generate", "run"],  # explain picks only nulls that fit
    "sampling/fits": TESTING,
    "sampling/ensembles": ["generate", *TESTING],
    "": TESTING,
}
NEVER_UNDER_EXPLAIN = {"--correction", "--walk-length"}  # it uses max-z, and its walks are automatic


def texts(path):
    """The strings that are no docstrings, with the parts of each f-string joined."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    skipped = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            skipped.update(node.values)
            yield ast.unparse(node)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in skipped:
            yield node.value


def accepts(command, flag):
    """`run` takes the options of networks and nulls in its file."""
    in_file = {*studyfile._KEYS, *studyfile._NETWORK_KEYS, "null", "metric", "target_clustering"}
    in_file |= {option for null in NULLS for option in option_names(null)}
    key = flag.removeprefix("--").removeprefix("no-").replace("-", "_")
    return flag in FLAGS[command] or (command == "run" and key in in_file)


@pytest.mark.slow
def test_every_flag_in_every_message():
    advised = set()
    for path in SOURCE.rglob("*.py"):
        module = path.relative_to(SOURCE).as_posix()
        commands = next(own for start, own in PRINTED_BY.items() if module.startswith(start))
        for text in texts(path):
            named = re.search(rf"(?:nullmodels|:) ({'|'.join(FLAGS)}) (?:DIR )?--", text)
            for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]*", text):
                advised |= {(command, flag) for command in ([named[1]] if named else commands)}
    assert {("explain", "--disconnected"), ("explain", "--effort"), ("report", "--network")} <= advised
    advised -= {("explain", flag) for flag in NEVER_UNDER_EXPLAIN}
    assert [pair for pair in sorted(advised) if not accepts(*pair)] == []


@pytest.fixture
def groups(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(
        nx.disjoint_union_all([nx.gnm_random_graph(7, 11, seed=k) for k in range(5)]), "groups.txt", data=False
    )
    Path("study.toml").write_text('networks = ["groups.txt"]\nnulls = "degree"\nseed = 1')


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", ["explain groups.txt -n 9", "explain study.toml -n 9", "compare groups.txt --null degree", "run study.toml"]
)
def test_the_flags_that_a_command_prints_work_when_given_to_it(groups, line, monkeypatch):
    monkeypatch.setattr("nullmodels.api.folders._draw_anew", lambda *_: None)
    first = CliRunner().invoke(app, [*line.split(), "-j", "1"], catch_exceptions=False).output
    advised = re.findall(r"\((--?[a-z][^()]*)\)", first)
    assert "--disconnected" in advised and "7 of its 35 nodes" in first
    again = [*line.split(), "-j", "1", "--overwrite", *" ".join(advised).split()]
    done = CliRunner().invoke(app, again, catch_exceptions=False)
    assert done.exit_code == 0 and "All 5 components were kept" in done.output and "of its 35" not in done.output


def test_run_says_where_the_options_of_a_network_go(groups):
    with pytest.raises(nm.InputError, match=r"does not take --no-header.*header = false"):
        CliRunner().invoke(app, ["run", "--no-header", "study.toml"], catch_exceptions=False)


@pytest.mark.slow
def test_a_large_cut_and_the_side_that_the_c_score_pairs_are_in_the_answer(groups, tmp_path):
    with pytest.warns(nm.NullModelsWarning, match="Only the largest"):
        cut = nm.explain("groups.txt", n=19, seed=1, n_jobs=1)
    web = nm.explain("southern-women", n=19, seed=1, n_jobs=1)
    for result, said in (cut, "7 of its 35 nodes"), (web, "pairs the 18 rows (such as"):
        result.save(tmp_path / "out", overwrite=True)
        for text in (
            result,
            Page(tmp_path / "out").text,
            pdf_pages(tmp_path / "out")[0],
            *result.verdicts["caveat"][1:2],
        ):
            assert said in words(text)
