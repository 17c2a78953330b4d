"""From a document's bytes to stored revisions, events and queued deliveries, in one transaction."""

from notifier.ingest.concerns import check_circular, keep_unreadable, report
from notifier.ingest.files import Ingested, import_specs, ingest, reread
from notifier.ingest.history import reveal

__all__ = [
    "Ingested",
    "check_circular",
    "import_specs",
    "ingest",
    "keep_unreadable",
    "report",
    "reread",
    "reveal",
]
