"""The possible readings of a table, scored against each other by the `rules`. A guess here only chooses among columns.

A clear winner is taken. Otherwise the readings that remain are named, each with the options that select it.
"""
