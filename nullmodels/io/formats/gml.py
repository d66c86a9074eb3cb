"""Reading GML files.

Other libraries' readers are not used. igraph does not decode the accents that networkx writes (``Jos&#233;``) and
refuses ids that are names, while networkx refuses repeated edges. tests/io/test_libraries.py demonstrates the cases for
igraph.
"""

from __future__ import annotations

import html
import re
from collections.abc import Hashable
from typing import Any, NamedTuple

from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.attributes import is_wanted, typed
from nullmodels.io.graphs.declared import Declared
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.limits import check_depth
from nullmodels.io.problems import FETCH_AGAIN, BadFile, shown

_START = re.compile(r'(?:\s++|#[^\n]*+|[A-Za-z]\w*+\s++(?:"[^"]*+"|[-.\d]++))*+graph\s*+\[', re.I)
_TOKEN = re.compile(r'\n|#[^\n]*+|"[^"]*+"?|[\[\]]|[^\s\[\]"]++')


class _Item(NamedTuple):
    key: str
    value: Any
    """The text of the value, or the list of items if the value is in brackets."""
    line: int
    quoted: bool = False


def recognise(source: Source) -> bool:
    return _START.match(source.text) is not None


def read(source: Source) -> Edges:
    graphs = source.once(_graphs)
    if not graphs:
        raise BadFile("GML holds a `graph [ ... ]`, and this has none. Give its real format (--format NAME).", 1)
    graph = Declared()
    for key, value, line, _ in graphs[source.choose_member([str(i + 1) for i in range(len(graphs))], "graph")]:
        if key == "directed":
            graph.directed = value == "1"
        elif key.lower() in ("node", "edge") and isinstance(value, list):
            fields = {item.key: item.value for item in value if isinstance(item.value, str)}
            if key.lower() == "node":
                named_by = "label" if "label" in fields else "name"
                names = {name for name in fields if is_wanted(name, source.options)} - {"id", named_by}
                attributes = {item.key: _typed(item) for item in value if item.key in names} if names else {}
                graph.add_node(fields.get("id"), fields.get(named_by), attributes, line)
            else:
                fields.pop("id", None)
                graph.add_edge(fields.pop("source", None), fields.pop("target", None), fields, line)
    return graph.edges("a GML file", source.options)


def _graphs(source: Source) -> list[list[_Item]]:
    return [item.value for item in _parse(source.text) if item.key.lower() == "graph" and isinstance(item.value, list)]


def _typed(item: _Item) -> Hashable:
    """Return the value of an item: text if it is quoted, None if it is a list, and otherwise a number if possible."""
    if item.quoted or isinstance(item.value, list):
        return item.value if item.quoted else None
    return typed(item.value, "int" if item.value.lstrip("+-").isdigit() else "double")


def _parse(text: str) -> list[_Item]:
    stack: list[list[_Item]] = [[]]
    key, line = None, 1
    for token in _TOKEN.findall(text):
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise BadFile(f"{shown(token)} stands where GML needs a key. Mend it, or export the file again.", line)
        elif token == "[":
            check_depth(len(stack), line)
            inner: list[_Item] = []
            stack[-1].append(_Item(key, inner, line))
            stack.append(inner)
            key = None
        elif token == "]" or token.count('"') == 1:
            raise BadFile(f"the value of {shown(key)} is missing or never closed. {FETCH_AGAIN}", line)
        else:
            stack[-1].append(_Item(key, _unquote(token), line, token[0] == '"'))
            key, line = None, line + token.count("\n")
    if key is not None or len(stack) > 1:
        raise BadFile(f"the file ends before its brackets close. {FETCH_AGAIN}", line - text.endswith("\n"))
    return stack[0]


def _unquote(token: str) -> str:
    if token[0] != '"':
        return token
    return re.sub(r"&(?:#([0-9]{1,7})|#x[0-9a-fA-F]{1,6}|\w{1,10});", _character, token[1:-1])


def _character(reference: re.Match[str]) -> str:
    """Decode a character reference. Decimal ones bypass HTML's rules, which change or drop some control characters."""
    return chr(int(reference[1])) if reference[1] and int(reference[1]) <= 0x10FFFF else html.unescape(reference[0])
