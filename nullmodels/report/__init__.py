"""This package presents a finished study as tables, plots, HTML and PDF. Nothing here computes a statistic."""
