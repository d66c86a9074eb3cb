"""The code that is shared by the nulls that keep clustering."""
