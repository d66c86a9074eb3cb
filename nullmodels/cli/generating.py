"""The command `generate`."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nullmodels.cli.options import Overwrite
from nullmodels.cli.output import tell
from nullmodels.errors import InputError, check_choice, check_integer, counted
from nullmodels.files import csv_text
from nullmodels.settings import Settings

if TYPE_CHECKING:
    from nullmodels.study.storage.manifest import Manifest

_DEGREES = "From degrees instead"


def generate(
    network: Annotated[str | None, typer.Argument(help="A file, or a name from 'datasets', to take after.")] = None,
    *,
    out: Annotated[Path, typer.Option(help="The folder for the graphs.")],
    null: Annotated[
        str, typer.Option(help="One of the nulls listed below, or your own module:function.")
    ] = "clustered",
    n: Annotated[int, typer.Option("-n", "--n", help="How many graphs.")] = 25,
    settings: dict[str, Any],
    write_as: Annotated[str, typer.Option(help="edgelist, graphml or gml.")] = "edgelist",
    trajectory: Annotated[bool, typer.Option("--trajectory", help="Also write each climb, a row a move.")] = False,
    overwrite: Overwrite = False,
    degrees: Annotated[
        str | None, typer.Option(help="Degrees such as 3,3,2,2,2, or a file of them.", rich_help_panel=_DEGREES)
    ] = None,
    distribution: Annotated[
        str | None, typer.Option(help="poisson, exponential or scale-free.", rich_help_panel=_DEGREES)
    ] = None,
    nodes: Annotated[
        str | None, typer.Option(help="With a network, a table of node attributes. With --distribution, how many.")
    ] = None,
    mean_degree: Annotated[float | None, typer.Option(help="For --distribution.", rich_help_panel=_DEGREES)] = None,
    null_options: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Write random graphs to files: like a network, from degrees, or from a degree distribution."""
    from nullmodels.api.generating import draw_with_trajectory, open_ensemble, warn_if_missed
    from nullmodels.api.inputs import read_options
    from nullmodels.io import WRITE_SUFFIXES, write_graph
    from nullmodels.kernels.walks.climb import TRAJECTORY_COLUMNS
    from nullmodels.nulls import with_options
    from nullmodels.sampling.progress import progress_bar
    from nullmodels.sampling.seeds import choose_seed
    from nullmodels.study.storage.locking import locked
    from nullmodels.study.storage.manifest import Manifest, Rights

    suffix = WRITE_SUFFIXES[check_choice("format for writing", write_as, WRITE_SUFFIXES)]
    model, chosen = with_options([null], null_options)[0], choose_seed(settings.get("seed"))
    check_integer("n", n, 1)
    if trajectory and null != "clustered":
        raise InputError("Only the null clustered has a trajectory. Drop --trajectory, or choose that null.")
    if network is not None and nodes is not None and (not nodes.isdecimal() or Path(nodes).exists()):
        reading, nodes = {**reading, "nodes": nodes}, None
    origin = _origin(network, degrees, distribution, nodes, mean_degree, chosen)
    settings["seed"] = chosen
    source = open_ensemble(origin, model, Settings(**settings), read_options(reading))
    losses: list[str] = []
    rows: list[list[Any]] = [
        ["file", "null", "seed", "replicate", "measure", "target", "reached", "target_met", "annealed"]
    ]
    with locked(out), progress_bar("Graphs", n) as advance:
        inputs = [Path(each).expanduser() for each in (network, degrees, *read_options(reading).tables) if each]
        manifest, digits = Manifest(out, Rights(overwrite, inputs)), len(str(n - 1))
        _make_room(manifest, n, digits, [suffix, ".trajectory.csv"] if trajectory else [suffix])
        for k in range(n):
            path = out / f"graph-{k:0{digits}}{suffix}"
            draw, moves = draw_with_trajectory(source, k) if trajectory else (source.draw(k), None)
            warn_if_missed(source, draw, k)
            losses = write_graph(draw.graph, path, write_as)
            manifest.record(path.name)
            if moves is not None:
                table = [TRAJECTORY_COLUMNS, *([*map(int, row[:-1]), row[-1]] for row in moves.tolist())]
                manifest.write({f"{path.stem}.trajectory.csv": csv_text(table)})
            aims = [[t.measure, t.value, x] for t, x in zip(source.sampler.terms.targets, draw.reached, strict=True)]
            aim = aims[0] if aims else ["", "", ""]
            rows.append([path.name, model.name, chosen, k, *aim, draw.met, "annealed" in draw.events])
            print(path)
            advance()
        manifest.write({"graphs.csv": csv_text(rows)})
        manifest.tidy()
    for loss in losses:
        tell(loss)
    tell(f"The seed was {chosen}. {out / 'graphs.csv'} lists the graphs, and what each reached of any target.")


def _origin(
    network: str | None, degrees: str | None, distribution: str | None, nodes: str | None, mean: float | None, seed: int
) -> str | list[int]:
    """Return what the graphs are modelled on: the name of a network, or a list of degrees."""
    from nullmodels.sampling.distributions import degree_sequence

    if [network, degrees, distribution].count(None) != 2:
        raise InputError("Give exactly one of a network, --degrees and --distribution.")
    if distribution is not None and nodes is not None and mean is not None:
        try:
            count = int(nodes)
        except ValueError:
            raise InputError(f"With --distribution, --nodes is a whole number of nodes, not {nodes!r}.") from None
        return degree_sequence(distribution, count, mean, seed=seed)
    if (distribution, nodes, mean) != (None, None, None):
        raise InputError("--distribution, --nodes and --mean-degree go together. Give all three or none.")
    return network if network is not None else _parse_degrees(degrees or "")


def _parse_degrees(text: str) -> list[int]:
    where = "--degrees"
    if not re.fullmatch(r"[-\d.,;\s]*", text):
        try:
            content = Path(text).read_bytes()
        except OSError as error:
            raise InputError(
                f"Cannot read {text}: {error.strerror}. Give a file, or degrees such as 3,3,2,2,2."
            ) from error
        wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        where, text = text, content.decode("utf-16" if wide else "utf-8-sig", "replace")
    rows = [row for line in text.splitlines() if (row := re.findall(r"[^,;\s]+", line.partition("#")[0]))]
    if len(rows) > 1 and all(len(row) == 2 for row in rows):
        raise InputError(f"{where} has two columns, like an edge list. Give one degree a line, or all on one line.")
    words = [word for row in rows for word in row]
    for word in words:
        if not re.fullmatch(r"[0-9]{1,9}(\.0*(e\+0+)?)?", word):
            raise InputError(f"{where} has {word[:20]!r}, which is no degree. Give whole numbers of 0 or more only.")
    return [int(float(word)) for word in words]


def _make_room(manifest: Manifest, n: int, digits: int, suffixes: list[str]) -> None:
    """Remove the graphs that were generated earlier, so that none is mistaken for one of these `n`."""
    earlier = [name for name in manifest.matching("graph*") if re.fullmatch(r"graphs\.csv|graph-\d+\..+", name)]
    numbered = filter(None, (re.fullmatch(rf"graph-(\d{{{digits}}})(\..+)", name) for name in earlier))
    replaced = ["graphs.csv", *(found[0] for found in numbered if int(found[1]) < n and found[2] in suffixes)]
    manifest.check(replaced)
    if any(map(manifest.knows, earlier)) and not manifest.rights.overwrite:
        raise InputError(
            f"{manifest.folder} already holds generated graphs. Choose another folder, or give --overwrite."
        )
    if left := [name for name in manifest.remove(earlier) if name not in replaced]:
        tell(f"Left {counted(len(left), 'file')} in {manifest.folder} that this run did not write, such as {left[0]}.")
