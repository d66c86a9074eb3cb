"""Exact samplers of Erdős and Rényi's G(n, m), for the null `density`."""
