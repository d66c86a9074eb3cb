"""A published work that a report may cite. Each null, metric and step of deriving names its own."""

from __future__ import annotations

from msgspec import Struct


class Citation(Struct, frozen=True, omit_defaults=True):
    """An article, a book or a preprint. The fields are named as in BibTeX."""

    key: str
    author: str
    """The authors, joined by "and"."""
    title: str
    year: int
    journal: str = ""
    volume: str = ""
    pages: str = ""
    doi: str = ""
    publisher: str = ""
    eprint: str = ""
