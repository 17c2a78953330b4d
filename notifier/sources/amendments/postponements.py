"""Which earlier circular is meant by one that postpones or withdraws it in words."""

import re
from collections.abc import Sequence

from notifier.eurex.circular import Circular
from notifier.eurex.numbers import Number
from notifier.eurex.postponement import Postponement
from notifier.ingest import propose_postponement
from notifier.sources.amendments.listing import known_circulars, numbered
from notifier.sources.engine.run import PollRun
from notifier.specs.origin import Origin
from notifier.store import polling
from notifier.store.models.polling import SiteCircular

_WORD = re.compile(r"[^\W_]+")
_IDLE_WORDS = frozenset(
    {"of", "the", "and", "for", "on", "to", "in", "a", "an", "update", "eurex", "circular"}
)
_MOST_OF_A_TITLE = 0.8
_MOST_DAYS_BEFORE = 270


def propose_postponements(run: PollRun, row: SiteCircular, page: Circular, origin: Origin) -> bool:
    """Whether it moves anything of the Contract Specifications."""
    if not page.postponements:
        return False
    rows = known_circulars(run)
    with run.context.database.read() as session:
        files = polling.files(session)
    amending = {file.owner for file in files if file.kind not in ("other", "ignored")}
    proposed = False
    for said in page.postponements:
        for number in _meant(said, row, page, list(rows.values()), amending):
            run.result.events += propose_postponement(
                run.context, origin, number, said.day, cancelled=said.cancelled, text=said.text
            )
            proposed = True
    return proposed


def _meant(
    said: Postponement, row: SiteCircular, page: Circular, rows: Sequence[SiteCircular], amending: set[str]
) -> list[str | None]:
    """None stands for one that cannot be told. A circular that was read and amends nothing is left out."""
    if said.circulars:
        by_number = numbered(rows)
        return [str(n) for n in said.circulars if _matters(by_number.get(n), said, amending)]
    earlier = [other for other in rows if other.key != row.key and _is_shortly_before(other, row)]
    titled = _by_title(f"{page.title} {said.text}", earlier)
    if titled and not any(other.key in amending for other in titled):
        return []
    if len(titled := [other for other in titled if other.key in amending]) == 1:
        return [titled[0].number]
    if row.key in amending:
        # Its page was edited after it had been read. Otherwise its own redline has the new date.
        return [row.number] if row.checked else []
    return [None] if said.about_products else []


def _matters(earlier: SiteCircular | None, said: Postponement, amending: set[str]) -> bool:
    if earlier is None or earlier.checked is None:
        return said.about_products or not said.about_other_matters
    return earlier.key in amending


def _is_shortly_before(other: SiteCircular, row: SiteCircular) -> bool:
    own, theirs = (Number.at_start_of(one.number or "") for one in (row, other))
    return 0 <= (row.listed - other.listed).days <= _MOST_DAYS_BEFORE and not (
        own and theirs and theirs > own
    )


def _by_title(text: str, rows: Sequence[SiteCircular]) -> list[SiteCircular]:
    """Those with the fullest title of which the text repeats nearly every word."""
    words = _words(text)
    scores = {row.key: _score(row.title, words) for row in rows}
    best = max(scores.values(), default=(0.0, 0))
    return [row for row in rows if scores[row.key] == best] if best[0] >= _MOST_OF_A_TITLE else []


def _score(title: str, words: set[str]) -> tuple[float, int]:
    """What stands before the colon, such as "Equity Derivatives", is a heading that many titles share."""
    own = _words(title.partition(":")[2] or title)
    return (len(own & words) / len(own), len(own)) if len(own) > 2 else (0.0, 0)


def _words(text: str) -> set[str]:
    return {word.removesuffix("s") for word in _WORD.findall(text.casefold()) if word not in _IDLE_WORDS}
