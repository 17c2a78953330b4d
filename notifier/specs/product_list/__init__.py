"""Eurex's product list as a witness: each list is held against the one before, and against what is due.

`table` has the list's columns. A new list then meets the modules in this order:

1. `moves`: how it differs from the list before.
2. `claims`: what each announced change says that it will show. `showing`: whether it does.
3. `verdicts`: which changes are confirmed, contradicted or overdue, and which moves they explain.
4. `floods`: whether the other moves are too many to be true.
5. `news`: the events for the moves that are left. `questions`: the reviews and confirmations of the verdicts.

Besides, `told` says whether a list was ahead of an amendment, and `timeline` gives a product's history.
"""
