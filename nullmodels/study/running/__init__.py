"""Carrying out a plan, and collecting the samples from what its tasks return."""
