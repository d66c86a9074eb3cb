"""Reading lists and matrices from text files, whatever delimiter separates their cells."""

from __future__ import annotations

import re
from dataclasses import replace

from nullmodels.io.bytes.source import Source
from nullmodels.io.formats.text.integers import read_integer_pairs
from nullmodels.io.formats.text.splitting import split_text
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.tables.layout import chosen_layout, read_table


def read(source: Source) -> Edges:
    options = source.options
    sized = options.format == "mtx" or (source.suffix == ".mtx" and options.format is None)
    # networkx begins its adjacency lists with these comments.
    listed = source.suffix == ".adjlist" or re.match(r"#.*\n# GMT \w{3} \w{3} ", source.text)
    if listed and chosen_layout(options) is None:
        options = replace(options, layout="adjacency-list")
    plain = set(options.given) <= {"format", "encoding"} and options.format != "matrix" and not sized
    if plain and not options.asks_for("sides") and (edges := read_integer_pairs(source.text)) is not None:
        return edges
    return read_table(split_text(source.text, options), options, expect_size_line=sized)
