"""Eurex's product list: how one list differs from the one before, and what is said of that.

- `table` has the list's columns, `moves` its differences, and `timeline` those as each product's steps.
- `specs.record` walks through these steps beside the ledger's. It finds the moves that are news, and judges
  each announced change.
- `floods` says which moves are too many to be news, and `news` makes events of the others.
- `change_verdicts` sums up what the list says of one event, and `questions` gives the reviews and the
  confirmation that follow. `told` says whether the list was ahead of an amendment.
"""
