"""The table of formats that can be read, and the detection of a file's format."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from nullmodels.io.bytes.source import Source
from nullmodels.io.formats import (
    arrays,
    delimited,
    gexf,
    gml,
    graphml,
    graphtool,
    market,
    matlab,
    metis,
    nodelink,
    pajek,
    sif,
    ucinet,
    workbook,
)
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.problems import BadFile


class Format(NamedTuple):
    read: Callable[[Source], Edges]
    recognise: Callable[[Source], bool] | None
    """A function that returns whether a file's content is in this format, or None if there is no such test."""
    suffixes: tuple[str, ...]
    """The file suffixes that select this format when no format recognises the content."""
    takes: tuple[str, ...]
    """The reading options that apply to this format, besides `format`, `threshold` and `density`."""


_COLUMNS = ("header", "source", "target", "weight", "layout", "split")
_TEXT_TABLE = (*_COLUMNS, "encoding", "delimiter")

# The formats are tried in this order. The binary ones come first, because decoding a binary file as text raises an
# error.
FORMATS = {
    "xlsx": Format(workbook.read, workbook.recognise, (), (*_COLUMNS, "sheet")),
    "npy": Format(arrays.read_npy, arrays.recognise_npy, (".npy",), ("member",)),
    "npz": Format(arrays.read_npz, arrays.recognise_npz, (".npz",), ("member",)),
    "mat": Format(matlab.read, matlab.recognise, (), ("member",)),
    "gt": Format(graphtool.read, graphtool.recognise, (".gt",), ("weight",)),
    "mtx": Format(market.read, market.recognise, (), ("encoding",)),
    "graphml": Format(graphml.read, graphml.recognise, (".graphml",), ("encoding", "weight", "member")),
    "gexf": Format(gexf.read, gexf.recognise, (".gexf",), ("encoding", "weight")),
    "gml": Format(gml.read, gml.recognise, (".gml",), ("encoding", "weight", "member")),
    "pajek": Format(pajek.read, pajek.recognise, (".paj",), ("encoding", "member")),
    "dl": Format(ucinet.read, ucinet.recognise, (".dl",), ("encoding", "member")),
    "json": Format(nodelink.read, nodelink.recognise, (".json",), ("encoding", "weight")),
    "metis": Format(metis.read, metis.recognise, (".graph", ".metis"), ("encoding",)),
    "sif": Format(sif.read, sif.recognise, (".sif",), ("encoding", "member")),
    "csv": Format(delimited.read, None, (), _TEXT_TABLE),
    "edgelist": Format(delimited.read, None, (), _TEXT_TABLE),
    "matrix": Format(delimited.read, None, (), ("header", "encoding", "delimiter", "layout")),
}

_EXPORT = "Export it as GML or GraphML"
_OR_EDGES = "or, if it has one edge a row, give the option format (--format edgelist)"

_DOT = r"(\s++|(#|//)[^\n]*+|/\*(?s:.*?)\*/)*+(strict\s+)?(di)?graph\b[^\n{]{0,80}\s?\{(\s*\n|[^\n]{0,200}(->|--|;|//))"

# These patterns match text that could be mistaken for a table. Each maps to the explanation in the error message.
_NOT_NETWORKS = {
    r"\s*<(!doctype html|html)": "a web page. Download the raw file, not the page that shows it",
    r"\s*<\?xml": "XML, but neither GraphML nor GEXF. Export the network in one of those",
    r"version https://git-lfs": "a Git LFS pointer. Fetch the file itself with `git lfs pull`",
    _DOT: f"in Graphviz's DOT language. {_EXPORT}",
    r"\s*nodedef>": f"in the GDF format. {_EXPORT}",
    r"\s*\*(node|tie) (data|properties)": f"in NetDraw's VNA format. {_EXPORT}",
    r"\s*LEDA\.GRAPH": f"in the LEDA format. {_EXPORT}",
    r"#.*\n# GMT \w{3} \w{3} .*\n#.*\n(.* 0\n)*+.*\n.*\}\n": f"a multiline adjacency list. {_EXPORT} {_OR_EDGES}",
}
_OTHER_SUFFIXES = (".lgl", ".tgf")


def format_of(source: Source) -> str:
    """Return the name of the format in which to read a file.

    The option `format` decides if it is given, then the content, and then the suffix. Any other file is read as a table
    of text.
    """
    chosen = source.options.format
    if chosen in ("edgelist", "matrix") and workbook.recognise(source):
        return "xlsx"
    if chosen == "mtx" and not market.recognise(source):
        return "csv"  # Files from Network Repository lack the Matrix Market banner.
    if chosen is not None:
        return chosen
    for name, format in FORMATS.items():
        if format.recognise and format.recognise(source):
            return name
    for pattern, what in _NOT_NETWORKS.items():
        if re.match(pattern, source.text, re.I):
            raise BadFile(f"the file is {what}.", 1)
    if source.suffix in _OTHER_SUFFIXES:
        raise BadFile(f"the format {source.suffix} is not read. {_EXPORT} {_OR_EDGES}.")
    return next((name for name, format in FORMATS.items() if source.suffix in format.suffixes), "csv")
