"""PDF pages to a Document: glyphs and drawings, then marks, tables and paragraphs, then their meaning."""
