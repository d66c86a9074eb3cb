"""Measurements of nullmodels that take too long for the test suite.

`speed` times the package against other programs, `calibration` measures how often its answers are wrong, and
`synthetic` makes the data that those and some tests use. The real networks come from `make data`.
"""
