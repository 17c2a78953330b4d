"""Amendments, which come by the circulars and by the rules page. `source` begins their turn in a poll.

1. What is new is noted in the database, by `listing` and `gaps` for the circulars, and by
   `rulebook_files` for the rules page.
2. `work` puts it in order. `circulars` opens a circular and notes its attachments, of which `reissues`
   knows the corrected ones. `files` downloads each, and `versions` hands it to `ingest()`.
   `postponements` reads a circular that moves an earlier one.
3. `concerns` raises a review for what could not be read, and `closing` closes it once it has been.
   `health` decides what the operator hears.

`backfill` takes steps 1 and 2 for the past, and `checks` is for `notifier doctor`.
"""
