"""Bytes to a Document.

`read` picks the reader, by `formats`. `pdf`, `scan` and `word` lay out their pages, and `layout` reads what
the blocks mean; `text` has only lines. `other_books` runs before any of them, and `dating` after.

This module is kept free of imports, so that a command loads only the reader that it needs.
"""
