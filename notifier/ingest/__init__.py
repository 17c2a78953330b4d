"""From a document's bytes to statements, steps, events and queued deliveries, in one transaction.

The ways in are `files`, `imports`, `answers` and `withdrawals`. Each opens an `ingestion`, which gives a
`work` to fill. For a document, `readings` fills it: the rows pass `screening` and become `statements`,
and the clauses go through `passages`. At the end `announcing` folds the ledger, finds what is news, and
hands it to the `publisher`. `reviews` and `postponements` serve all of them.

The `product_list` and `corporate_actions` never enter the ledger, and go to the log directly.
"""

from notifier.ingest.files import Ingested, ingest, ingest_given, keep_unreadable, reread
from notifier.ingest.history import reveal
from notifier.ingest.imports import import_specs
from notifier.ingest.postponements import propose_postponement
from notifier.ingest.reviews import cause_gone, check_circular, report
from notifier.ingest.withdrawals import withdraw

__all__ = [
    "Ingested",
    "cause_gone",
    "check_circular",
    "import_specs",
    "ingest",
    "ingest_given",
    "keep_unreadable",
    "propose_postponement",
    "report",
    "reread",
    "reveal",
    "withdraw",
]
