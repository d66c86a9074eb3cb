"""These modules describe plots as plain data, and draw them as SVG."""
