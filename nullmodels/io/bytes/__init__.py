"""The first stage of reading, which unpacks a stored file and decodes its bytes as text."""
