"""The pages of eurex.com, and a polite way to fetch them. Nothing here knows a database.

`website.Site` is the way in. It asks `requester`, which heeds `robots` and the pauses in `memory`, and
`client` sends the request. The answer passes `charset` and goes to the reader of its page: `listing`,
`circular` (with `article`, `counts` and `postponement`), `rulebook_pages` or `corporate_actions`. These
share `markup`, `links` and `numbers`. A downloaded file is judged by `formats` and opened by `archives`.
"""
