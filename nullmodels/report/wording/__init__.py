"""Findings and verdicts in words. They are decided in `study/`."""
