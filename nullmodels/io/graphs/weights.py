"""Choosing the edge attribute that holds the weights, and noticing another that marks ties as negative."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from nullmodels.errors import counted
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import NO_ANSWER, is_numeric, to_float, to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.messages import Message

_SAMPLE = 2000
_NEGATIVE = re.compile(
    r"[-−–]|neg(ative)?|(inhibit|repress|suppress|antagoni|avoid)\w*|(mutual.?)?exclusion|enemy|foe|dislike"
)
_POSITIVE = re.compile(
    r"\+|pos(itive)?|(activat|excit|stimulat|induc|attract|prefer)\w*|co.?(presence|occurrence)|friend|ally|like"
)


def add_weights(edges: Edges, attributes: Sequence[Mapping[Any, Any]], options: ReadOptions) -> None:
    """Set the weights of `edges` from `attributes`, which holds one mapping for each edge."""
    names = list(dict.fromkeys(name for mapping in attributes for name in mapping))
    name = choose_weight(names, options)
    if name is not None:
        edges.weights, edges.weight_name = to_floats([mapping.get(name) for mapping in attributes]), str(name)
        if options.weight is not None and np.isnan(edges.weights).all():
            raise BadFile(f"the attribute {shown(name)} holds no numbers. Give another as the option weight.")
    elif names:
        edges.note(f"Dropped the edge attributes {listed(names, 5)}.")
    for other in names if not options.cuts else ():
        if other != name and may_give_signs(str(other), (str(each.get(other, "")) for each in attributes[:_SAMPLE])):
            values = [str(mapping.get(other, "")) for mapping in attributes]
            note_signs(edges, f"attribute {shown(other)}", values, "Delete those edges, or test them apart.")


def may_give_signs(name: str, sample: Iterable[str]) -> bool:
    """Return whether a column or an attribute may mark ties as positive or negative.

    It may if it holds words or symbols for both signs. It also may if it holds negative numbers, unless those are codes
    for a missing answer or its name suggests a covariate, a coordinate or a code.
    """
    values = {value.casefold() for value in sample} - {"", "na", "nan"}
    if is_numeric(values - {"-"}):
        numbers = to_floats(list(values))
        coded = set(numbers[numbers < 0].tolist()) <= NO_ANSWER
        return not (coded or words.is_covariate(name) or words.is_place(name) or words.is_code(name))
    return any(map(_NEGATIVE.fullmatch, values)) and any(map(_POSITIVE.fullmatch, values))


def note_signs(edges: Edges, what: str, values: Sequence[str], remedy: str) -> None:
    counts = Counter(values)
    negative = sum(n for value, n in counts.items() if to_float(value) < 0 or _NEGATIVE.fullmatch(value.casefold()))
    if 0 < negative < len(values):
        text = f"The {what} marks {negative:,} of {counted(len(values), 'tie')} as negative, yet all were taken alike."
        edges.notes.append(Message.warning(f"{text} {remedy}", "negative ties"))


def choose_weight(names: Sequence[Any], options: ReadOptions) -> Any:
    """Return the name of the attribute that holds the weights, or None if there is none.

    It is the one that the option `weight` names or, without that option, one called weight or value.
    """
    for wanted in ("weight", "value") if options.weight is None else (str(options.weight),):
        matches = [name for name in names if str(name) == wanted]
        matches += [name for name in names if str(name).casefold() == wanted.casefold()]
        if matches:
            return matches[0]
    offer = f"Give one of {listed(names)} as the option weight (--weight NAME)."
    if options.weight is not None:
        remedy = offer if names else "They have none: leave out the option weight."
        raise BadFile(f"the edges have no attribute {shown(options.weight)}. {remedy}")
    if options.cuts and names:
        raise BadFile(f"a threshold or density needs weights, and no attribute is called weight. {offer}")
    return None
