"""The corporate-action notices, which announce splits, mergers and new ISINs months before the annex.

`source` begins the look. `cards` notes the list and chooses the notices to read, and `notices` reads each
with its attachments and has it published.
"""
