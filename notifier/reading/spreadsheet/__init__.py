"""Specs in CSV files: our own format, read and written, and Eurex's product list."""

from notifier.reading.spreadsheet.reader import SpecFile, read_specs
from notifier.reading.spreadsheet.writer import write_specs

__all__ = ["SpecFile", "read_specs", "write_specs"]
