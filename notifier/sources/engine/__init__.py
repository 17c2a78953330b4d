"""What every source gets from a poll. Nothing here knows a particular source.

`source` says what one must provide. A poll starts a `run`, whose site keeps its `memory` in the database.
`looking` says whether a source is due, calls it and stores how that went. The source fetches each page
or file under `retries`, and tells by `caches` how long it has been served an old version.
"""
