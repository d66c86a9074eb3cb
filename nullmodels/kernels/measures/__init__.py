"""Kernels that measure a graph."""
