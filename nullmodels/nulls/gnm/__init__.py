"""Erdős and Rényi's G(n, m), drawn exactly, for the null `density`."""
