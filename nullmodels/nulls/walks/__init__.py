"""The machinery that turns a reversible random walk into a valid test, and the walks that several nulls share."""
