"""The fourth stage of reading, which turns the input's edges into a simple graph with what the user keeps."""
