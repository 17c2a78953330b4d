"""Tokens and links of the web interface."""
