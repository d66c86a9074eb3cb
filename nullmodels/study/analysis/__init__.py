"""Statistics on the samples: tests, corrections and verdicts. Nothing here draws a graph or touches a file."""
