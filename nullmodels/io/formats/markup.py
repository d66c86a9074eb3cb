"""Parsing XML for GraphML and GEXF. Elements record their lines, nesting is limited, and entities are refused."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from nullmodels.io.limits import check_depth
from nullmodels.io.problems import FETCH_AGAIN, BadFile


@dataclass(slots=True)
class Element:
    tag: str
    """The name of the element, without its namespace prefix."""
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def within(self, *tags: str) -> Iterator[Element]:
        """Yield the descendants that have one of these tags, at any depth, in the order of the file."""
        for child in self.children:
            if child.tag in tags:
                yield child
            if child.children:
                yield from child.within(*tags)


def has_root(text: str, tag: str) -> bool:
    head = text[:65536].lstrip()
    return head.startswith("<") and re.search(rf"<(\w{{1,20}}:)?{tag}[\s>/]", head) is not None


def parse(text: str, tag: str) -> Element:
    """Parse `text` and return its root element. Raise BadFile if the root does not have this `tag`."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    stack = [Element("", {}, 0)]

    def start(name: str, attributes: dict[str, str]) -> None:
        element = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        check_depth(len(stack), element.line)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(data: str) -> None:
        if not stack[-1].children:
            stack[-1].text += data

    def refuse_entity(*_: object) -> NoReturn:
        line = parser.CurrentLineNumber + skipped
        raise BadFile("it uses XML entities, which are never expanded. Export it without them.", line)

    parser.buffer_text, parser.buffer_size = True, 2**20
    parser.StartElementHandler, parser.CharacterDataHandler = start, characters
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise BadFile(f"the XML is broken ({cause}). {FETCH_AGAIN}", error.lineno + skipped) from error
    root = stack[0].children[0]
    if root.tag != tag:
        raise BadFile(f"the XML does not begin with <{tag}>. Give its real format (--format NAME).", root.line)
    return root
