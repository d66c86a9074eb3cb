"""What the nulls that keep clustering share."""
