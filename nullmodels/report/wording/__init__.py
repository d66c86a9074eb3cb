"""These modules put findings and verdicts into words. The findings and verdicts are decided in `study/`."""
