"""Scoring the possible readings of a table against each other, with the points that `rules` defines.

A sign is a rule that holds for a reading, and so counts for or against it. A guess made here only chooses what the
columns mean. If one reading clearly wins, it is taken. Otherwise an error names the readings that remain, each with the
options that select it.
"""
