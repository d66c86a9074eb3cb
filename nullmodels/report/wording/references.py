"""The works that a report cites, and functions that format them as text and as BibTeX."""

from __future__ import annotations

from msgspec.structs import asdict

from nullmodels.citations import Citation
from nullmodels.errors import joined
from nullmodels.nulls.walks.walker import BESAG_AND_CLIFFORD
from nullmodels.study.records import Results

_TEX = str.maketrans({"á": r"{\'a}", "ä": r"{\"a}", "–": "--"})
_AUTHORS = "S. Bansal and S. Khandelwal and L. A. Meyers"
PREPRINT = Citation("bansal2008", _AUTHORS, "Evolving Clustered Random Networks", 2008, eprint="0808.0509")
JOURNAL = Citation(
    "bansal2009",
    _AUTHORS,
    "Exploring biological network structure with clustered random networks",
    2009,
    "BMC Bioinformatics",
    "10",
    "405",
    "10.1186/1471-2105-10-405",
)
SOFFER = Citation(
    "soffer2005",
    "S. N. Soffer and A. Vázquez",
    "Network clustering coefficient without degree-correlation biases",
    2005,
    "Physical Review E",
    "71",
    "057101",
)
_WESTFALL = Citation(
    "westfall1993",
    "P. H. Westfall and S. S. Young",
    "Resampling-Based Multiple Testing: Examples and Methods for p-Value Adjustment",
    1993,
    publisher="Wiley",
)


def cited(results: Results) -> list[Citation]:
    """Return the works that every report cites, followed by those that its steps, nulls and metrics name."""
    works = [JOURNAL, PREPRINT, SOFFER]
    if any(run.diagnostics.mixing for run in results.runs):
        works.append(BESAG_AND_CLIFFORD)
    held = [target.metric for run in results.runs for target in run.diagnostics.targets if target.metric]
    works += [work for metric in held for work in metric.description.citations]
    if results.settings.correction == "max-z":
        works.append(_WESTFALL)
    works += [work for network in results.networks for step in network.steps for work in step.citations]
    works += [work for run in results.runs for work in run.model.description.citations]
    works += [work for metric in results.metrics for work in metric.description.citations]
    return list(dict.fromkeys(works))


def as_text(work: Citation) -> str:
    """Return a work as a line of a list of references."""
    place = f"{work.journal} {work.volume}:{work.pages}" if work.journal else work.publisher or f"arXiv:{work.eprint}"
    doi = f", doi:{work.doi}" if work.doi else ""
    return f"{joined(work.author.split(' and '))}, {work.title}, {place} ({work.year}){doi}."


def bibtex(works: list[Citation]) -> str:
    return "\n\n".join(map(_bibtex_entry, works)) + "\n"


def _bibtex_entry(work: Citation) -> str:
    values = asdict(work) | {"key": "", "archiveprefix": "arXiv" if work.eprint else ""}
    lines = [f"  {name} = {{{value}}},".translate(_TEX) for name, value in values.items() if value]
    kind = "article" if work.journal else "book" if work.publisher else "misc"
    return "\n".join([f"@{kind}{{{work.key},", *lines, "}"])
