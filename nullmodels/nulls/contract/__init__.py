"""What a null declares, and what its sampler gives."""
