"""Plots, as plain data and as SVG."""
