"""Circulars and the rules page: what is new is noted first, then fetched and ingested."""
