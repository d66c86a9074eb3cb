"""Count how often made-up tables are read correctly, and compare that with the older code in FOLDER if it is given.

Run it as `python -m benchmarks.calibration.reading [FOLDER]`. With `--files`, it instead lists those of your own files
that the two versions read differently.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from benchmarks.synthetic.tables import Case, Shape, advice_in, cases
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network

OUTCOMES = ("right", "right by its advice", "refused", "wrong, with a note", "wrong")
RIGHT, ADVISED, REFUSED, NOTED, WRONG = OUTCOMES

_READER = """
import json, sys, warnings
import nullmodels
warnings.simplefilter("ignore")
for path, options in json.load(sys.stdin):
    try:
        graph = nullmodels.read_network(path, **options)
        ties = [[*((u, v) if graph.is_directed() else sorted((u, v))), w] for u, v, w in graph.edges(data="weight")]
        print(json.dumps([sorted(graph), sorted(ties), sorted(graph.nodes(data="bipartite")), graph.graph["notes"]]))
    except nullmodels.InputError as error:
        print(json.dumps([str(error)]))
"""


def judge(case: Case, path: Path) -> str:
    """Read a table and return the outcome, which is one of `OUTCOMES`.

    Refusing a table of nodes as such counts as right. The advice in messages is followed through at most three of them.
    """
    path.write_text(case.text, encoding="utf-8")
    found, said = _read(path, case.options)
    if case.truth is None:
        return WRONG if found else RIGHT if "table of nodes" in said else REFUSED
    if found == case.truth:
        return RIGHT
    if _leads_to_truth(said, case, path, case.options, 3):
        return NOTED if found else ADVISED
    return WRONG if found else REFUSED


def _read(path: Path, options: dict[str, object]) -> tuple[Shape | None, str]:
    """Return the graph and its notes, or None and the error message if the file is refused."""
    try:
        network = load_network(path, ReadOptions(**options))
    except InputError as error:
        return None, str(error)
    labels = network.graph.labels
    ends = zip(*(part.tolist() for part in network.graph.edges()), strict=True)
    return (frozenset(labels), frozenset(frozenset((labels[u], labels[v])) for u, v in ends)), " ".join(network.notes)


def _leads_to_truth(message: str, case: Case, path: Path, options: dict[str, object], steps: int) -> bool:
    for offer in advice_in(message) if steps else []:
        found, said = _read(path, options | offer)
        if found == case.truth or (not found and _leads_to_truth(said, case, path, options | offer, steps - 1)):
            return True
    return False


def _read_with(folder: Path, jobs: list[tuple[Path, dict[str, object]]]) -> list[list[Any]]:
    """Read files with the version of nullmodels in `folder`.

    Return the nodes, ties, sides and notes of each file, or only the error message if it is refused.
    """
    given = json.dumps([[str(path.resolve()), options] for path, options in jobs])
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", _READER]
    run = subprocess.run(
        command, input=given, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True, check=True
    )
    return list(map(json.loads, run.stdout.splitlines()))


def list_changes(files: list[Path], folder: Path, keep: str | None) -> None:
    jobs = [(path, {"keep": keep} if keep else {}) for path in files]
    for path, old, new in zip(files, _read_with(folder, jobs), _read_with(Path.cwd(), jobs), strict=True):
        if old[:-1] != new[:-1]:
            print(f"{path}\n  before: {old[-1].splitlines()[0]}\n  now: {new[-1].splitlines()[0]}")


def judge_older(made: list[Case], paths: list[Path], folder: Path) -> list[str]:
    readings = _read_with(folder, [(path, case.options) for case, path in zip(made, paths, strict=True)])
    outcomes = []
    for case, found in zip(made, readings, strict=True):
        shape = (frozenset(found[0]), frozenset(frozenset(tie[:2]) for tie in found[1])) if found[1:] else None
        outcomes.append(RIGHT if shape == case.truth else REFUSED if shape is None else WRONG)
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("older", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--each", type=int, default=500, help="tables of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--files", nargs="+", type=Path, default=[])
    parser.add_argument("--keep", help="for --files")
    arguments = parser.parse_args()
    if arguments.files:
        return list_changes(arguments.files, arguments.older.resolve(), arguments.keep)
    made = cases(arguments.each, arguments.seed)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{i}.txt") for i in range(len(made))]
        now = list(map(judge, made, paths))
        before = judge_older(made, paths, arguments.older.resolve()) if arguments.older else [""] * len(made)
    for case, new, old in zip(made, now, before, strict=True):
        for kind in (case.kind, "all"):
            counts[kind].update([new, f"older: {old}", "right only before" if old == RIGHT != new else ""])
    columns = [*OUTCOMES, *([f"older: {RIGHT}", f"older: {WRONG}", "right only before"] if arguments.older else [])]
    print(f"| Kind | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for kind in sorted(counts, key=lambda kind: kind == "all"):
        print(f"| {kind} | {' | '.join(f'{counts[kind][column]:,}' for column in columns)} |")


if __name__ == "__main__":
    main()
