"""Exact change events from amendments to Eurex's Contract Specifications."""

__version__ = "0.1.0"
