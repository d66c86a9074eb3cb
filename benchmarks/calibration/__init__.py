"""Measurements of how often the package's answers are wrong, each run as `python -m benchmarks.calibration.NAME`.

Most of them test many synthetic networks for which the right answer is known. The error rates are reported in
docs/method/validation.md.
"""
