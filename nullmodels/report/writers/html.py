"""Functions that render a document as one self-contained HTML file."""

from __future__ import annotations

import base64
import functools

import jinja2

from nullmodels.report.blocks import Block, Document, fenced
from nullmodels.report.wording.numbers import minus


@functools.cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("nullmodels.report.writers")
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    templates.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    templates.filters["kind"] = lambda block: type(block).__name__
    templates.filters["minus"] = minus
    return templates


def page(document: Document) -> str:
    return fenced(_templates().get_template("page.html").render(document=document))


def fragment(blocks: list[Block]) -> str:
    """Return the blocks as HTML for a notebook, without a surrounding page or styles."""
    return fenced(_templates().get_template("fragment.html").render(blocks=blocks))
