"""What makes a valid test of a reversible walk, and the walks that several nulls share."""
