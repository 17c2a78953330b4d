"""The figures of edited clauses: pure functions from wording to field, old and new value, and products.

The reader: `outline` finds what stands above a clause. `sentences` and `rows` read what each version of it
states, and `plain_form` whether any word is left over. `pairing` matches old with new, and `edits` says what
has changed.

The gate: `gate` holds each figure against the product's record, which `known_terms` reads for it. `outcomes`
makes rows of the decisions, and a review of the proposals.
"""
