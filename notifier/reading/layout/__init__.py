"""Laid-out paragraphs and table rows, and their meaning. PDFs, scans and Word files share this."""
