"""Pages, the HTTP API and feeds."""
