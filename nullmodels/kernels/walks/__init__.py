"""Kernels that change a graph at random, and the sums that they keep up to date."""
