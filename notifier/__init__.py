"""Exact change events from amendments to Eurex's Contract Specifications."""

__version__ = "0.3.0"
