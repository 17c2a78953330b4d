"""PDF pages to layouts: glyphs and drawings, then marks, grids and paragraphs."""
