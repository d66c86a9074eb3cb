"""The structures in which kernels hold a graph's edges, neighbour lists and components."""
