"""The compiled kernels, which take arrays and return arrays.

Each module pairs private Numba functions with plain wrappers that allocate their arrays. A kernel that may run for long
takes a `budget` of work and returns when that is spent, and its wrapper calls it again (see `slices`).

As in `Graph`, a *slot* is a position in a node's neighbour list, so each edge has two. A slot's *owner* is that node,
and its *mate* is the slot of the same edge at the other end. A *tie* is an arc in a directed graph, and otherwise an
edge. Kernels often index with unsigned integers, which spares Numba's test for a negative index.
"""
