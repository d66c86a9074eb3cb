"""Functions that write, replace and remove the files of a report."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from pathlib import Path

from nullmodels.files import csv_text, unique_name
from nullmodels.report.blocks import Document, Figure, Table
from nullmodels.report.document.compose import compose
from nullmodels.report.writers import data, exports, html
from nullmodels.report.writers.pdf import Typesetter
from nullmodels.study.records import Results
from nullmodels.study.storage.manifest import OURS_ONLY, OUTPUTS, PARTS, Manifest, Rights


def write_report(results: Results, folder: Path, rights: Rights = OURS_ONLY) -> None:
    replace_report(report_files(results), Manifest(folder, rights))


def write_document(document: Document, folder: Path, rights: Rights = OURS_ONLY) -> None:
    replace_report(document_files(document), Manifest(folder, rights))


def report_files(results: Results) -> dict[str, str | bytes]:
    tables = {"summary.csv": csv_text(data.summary_rows(results)), "verdicts.csv": csv_text(data.verdict_rows(results))}
    return {**tables, "samples.csv": data.samples_csv(results), **document_files(compose(results))}


def document_files(document: Document) -> dict[str, str | bytes]:
    """Return the contents of `report.html`, `report.pdf` and the files of each table and picture, by file name."""
    typesetter = Typesetter(document)
    pdf = typesetter.begin_report()
    page, parts = html.page(document), _parts(document, typesetter)
    return {"report.html": page, "report.pdf": pdf.result(), **parts}


def _parts(document: Document, typesetter: Typesetter) -> dict[str, str | bytes]:
    found: dict[str, str | bytes] = {}
    stems: set[str] = set()

    def add(stem: str, **contents: str | bytes) -> None:
        stem = unique_name(stem.lower(), stems, "{}_{}")  # Some file systems ignore case.
        stems.add(stem)
        found.update({f"{stem}.{suffix}": content for suffix, content in contents.items()})

    for block in document.flat():
        if isinstance(block, Table) and block.name:
            add(
                f"tables/{block.name}",
                csv=exports.as_csv(block),
                md=exports.as_markdown(block),
                tex=exports.as_latex(block),
            )
        elif isinstance(block, Figure):
            for picture in block.pictures:
                add(f"figures/{picture.name}", svg=picture.svg, pdf=typesetter.picture(picture))
    return found


def replace_report(files: Mapping[str, str | bytes], manifest: Manifest, remedy: str = "") -> None:
    """Write all the files, or none of them if any may not be replaced.

    Tables and figures of an earlier report that this one lacks are removed, so that a stale figure cannot be mistaken
    for a current one.
    """
    manifest.check_changes(files, remedy)
    manifest.write(files)
    manifest.remove(name for name in manifest.matching(*PARTS) if manifest.knows(name) and name not in files)
    manifest.tidy()


def remove_report(manifest: Manifest) -> None:
    """Remove the files that `write_report` wrote, and any folders that this leaves empty."""
    folder = manifest.folder
    if drawn := [name for name in manifest.matching(*OUTPUTS, *PARTS) if manifest.knows(name)]:
        manifest.remove(drawn)
        manifest.tidy()
        for emptied in (folder / "tables", folder / "figures", folder, folder.parent):
            with contextlib.suppress(OSError):
                emptied.rmdir()
