"""Makers of networks and tables whose structure is known, for the benchmarks and the tests."""
