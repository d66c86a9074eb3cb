"""The construction of graphs with given degrees or totals, from which the walks start."""
