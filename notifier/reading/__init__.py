"""Bytes to a Document. Kept free of imports, so that a command loads only the reader it needs."""
