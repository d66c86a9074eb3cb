"""Keeping results in a folder, opening those of earlier releases, and protecting what is there already."""
