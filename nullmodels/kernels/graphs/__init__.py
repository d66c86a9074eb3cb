"""How kernels hold a graph: its edges, its neighbour lists and its components."""
