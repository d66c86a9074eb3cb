"""First graphs with given degrees, from which the walks start."""
