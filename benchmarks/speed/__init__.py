"""Measurements of time and memory, which `python -m benchmarks` runs.

Each part is a module whose function `rows` gives rows of the table on the documentation's page on performance. Most
rows compare nullmodels with a peer, which is another program or a smaller run of our own, timed in the same run. Run
them on a machine that is otherwise idle.
"""
