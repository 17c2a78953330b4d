"""The announcer: events are the difference between the ledger's timeline and what has been told.

That one step serves new, late, repeated, corrected, re-dated and withdrawn documents.

`difference` finds it, `drafts` words what is untold, and `corrections` what is retracted. `questions` turns
the ledger's questions into reviews. `clauses` does the whole job for passages, which are not in the ledger.
"""
