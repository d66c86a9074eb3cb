"""Reading files and objects, and writing graphs to files.

`reading` leads a file through `bytes`, `formats` and, if it is a table, `tables`. What comes out is `Data`, with every
tie as it was given. `nullmodels.building` makes the network from that.
"""

from nullmodels.io.objects import read_object
from nullmodels.io.options import ReadOptions
from nullmodels.io.origin import as_networkx
from nullmodels.io.reading import read_file
from nullmodels.io.writing import WRITE_SUFFIXES, write_graph

__all__ = ["WRITE_SUFFIXES", "ReadOptions", "as_networkx", "read_file", "read_object", "write_graph"]
