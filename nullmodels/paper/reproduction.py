"""The report that brings together all parts of the reproduction."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from nullmodels.errors import check_choice
from nullmodels.kernels.warmup import SAMPLING, ensure_compiled
from nullmodels.messages import Message
from nullmodels.paper import climbs, complexity, drawings, empirical, generators, paths
from nullmodels.paper.published import FAILS, RULE, Conclusion, Mark
from nullmodels.paper.setup import Setup
from nullmodels.report.blocks import Block, Bullets, Document, Heading, Paragraph, Table, cells
from nullmodels.report.document.compose import citing
from nullmodels.report.wording import methods, references
from nullmodels.report.wording.numbers import minus
from nullmodels.report.writers.folder import write_document
from nullmodels.study.running.assembly import versions
from nullmodels.study.storage import extending, results_file
from nullmodels.study.storage.locking import locked
from nullmodels.study.storage.manifest import Manifest, Rights

PARTS: dict[str, Callable[[Setup], Iterator[Block]]] = {
    "table1": empirical.table_1,
    "table2": empirical.table_2,
    "figure3": drawings.figure_3,
    "figure4": generators.figure_4,
    "figure5": generators.figure_5,
    "figure6": paths.figure_6,
    "figure7": climbs.figure_7,
    "figure8": drawings.figure_8,
    "figure9": climbs.figure_9,
    "section2.6": complexity.section_2_6,
}
_RECORD = "reproduction.json"
_TABLES = ("summary", "table[12]*", "figure[3-9]*", "observed", "causes", "conclusions")
_FILES = (*(f"tables/{name}.*" for name in _TABLES), "figures/figure[3-9]_*", "figures/complexity_*")
"""Patterns for the files that the parts write, so that a file in the way is found before any part is computed."""


def reproduce(
    setup: Setup, folder: Path, parts: Sequence[str], *, overwrite: bool, tell: Callable[[str], None]
) -> list[Block]:
    """Write the report of the named parts, or of all parts if none is named, and return its summary."""
    asked = {check_choice("part", part, PARTS) for part in parts}
    chosen = [part for part in PARTS if part in asked or not asked]
    with locked(folder):
        if not overwrite:
            _check_room(folder, setup.seed, chosen)
        manifest = Manifest(folder, Rights(overwrite))
        record = [_RECORD] if overwrite or manifest.knows(_RECORD) or not _earlier(folder) else []
        manifest.check([*record, "report.html", "report.pdf", *manifest.foreseen(*_FILES)])
        ensure_compiled(*SAMPLING, "climb")
        sections = []
        for part in chosen:
            tell(f"Computing {part}.")
            sections.append(list(PARTS[part](setup)))
        summary = [_summary(sections), *(empirical.missing_rows(setup) if {"table1", "table2"} & {*chosen} else [])]
        command = " ".join([f"nullmodels reproduce --seed {setup.seed}", *(f"--part {p}" for p in chosen if asked)])
        opening: list[Block] = [Paragraph(f"Every number marked as ours was computed afresh. {RULE}"), *summary]
        opening.append(Paragraph(f"The paper: {references.PREPRINT} {methods.software(versions())}", "small"))
        blocks = [*opening, *(block for section in sections for block in section)]
        blocks = [Bullets([*map(minus, each.items)]) if isinstance(each, Bullets) else each for each in blocks]
        blocks += citing([references.PREPRINT, references.JOURNAL, references.SOFFER])
        document = Document("Evolving Clustered Random Networks, reproduced", f"Made by: {command}", blocks)
        manifest.write({_RECORD: json.dumps({"format_version": 1, "seed": setup.seed, "parts": chosen})})
        write_document(document, folder, manifest.rights)
    return summary


def _check_room(folder: Path, seed: int, parts: list[str]) -> None:
    """Raise an error if the folder holds results that this run may not replace.

    A report may be replaced only by one with the same seed and at least the same parts.
    """
    if earlier := _earlier(folder):
        if earlier[0] != seed or not set(earlier[1]) <= set(parts):
            raise extending.different_run(folder, f"seed {earlier[0]}; {', '.join(earlier[1])}")
    elif results_file.earlier_results(folder):
        raise extending.different_run(folder, "a comparison")


def _earlier(folder: Path) -> tuple[int, list[str]] | None:
    """Return the seed and the parts of the reproduction in the folder, or None if it holds none."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
        return record["seed"], [str(part) for part in record["parts"]]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _summary(sections: list[list[Block]]) -> Block:
    """Return a table that counts, for each part, the numbers and findings that agree with the paper and that differ."""
    rows = []
    for heading, *blocks in sections:
        assert isinstance(heading, Heading)
        marks = Counter((type(c), c.strong) for b in blocks if isinstance(b, Table) for row in b.rows for c in row)
        claims = (item for block in blocks if isinstance(block, Bullets) for item in block.items)
        marks.update((Conclusion, claim.code == FAILS) for claim in claims if isinstance(claim, Message))
        counts = [marks[kind, differs] for kind in (Mark, Conclusion) for differs in (False, True)]
        rows.append(cells([heading.text, *map(str, counts)]))
    columns = ["Part", "Numbers agree", "Numbers differ", "Findings agree", "Findings differ"]
    return Table("summary", "The comparisons in this report.", columns, rows)
