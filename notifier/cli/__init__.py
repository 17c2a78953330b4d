"""Thin commands. They import what they need when they run, so that each starts fast."""
