"""The second stage of reading, which detects the format of a file and has one parser for each format."""
