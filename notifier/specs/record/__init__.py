"""One answer for each product, as a pure function of the ledger, the product list, notices and reviews.

`accounts` and `outlook` have what goes in, and `model` what comes out. In between, in this order:

- `identity` finds the rows of all tables that are one product. `weeklies` adds that of its family,
  and `figure_rows` those of `contract_terms`.
- `walk` goes through that product's days once, and makes its `course`: each field's `history`, and the moves
  of the list that are news. `book_steps` and `list_steps` say what each step does. `verdicts` holds the list
  against each announced change, and `list_forms` knows the list's own ways of putting things.
- `on_day` reads the record of one day off the course. `notices`, `doubts` and `remarks` add theirs.
"""
