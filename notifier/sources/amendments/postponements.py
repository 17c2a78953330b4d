"""Which earlier circular is meant by one that postpones or withdraws it in words.

`eurex.postponement` has read the words. Here they are tied to a circular that amends the Contract
Specifications, by its number or else by its title. `ingest.postponements` then asks a person.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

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
_FEWEST_TITLE_WORDS = 3
_MOST_DAYS_BEFORE = 270


class _TitleScore(NamedTuple):
    """How well a text repeats a title. Of two that are repeated alike, the longer title wins."""

    share_repeated: float
    length: int


_NO_SCORE = _TitleScore(0.0, 0)


def propose_postponements(run: PollRun, row: SiteCircular, page: Circular, origin: Origin) -> bool:
    """Proposes each postponement on a circular's page that may concern an amendment. True if there is one."""
    if not page.postponements:
        return False
    known = list(known_circulars(run).values())
    amending = _amending_keys(run)
    proposed = False
    for postponement in page.postponements:
        if postponement.circulars:
            numbers = _meant_by_number(postponement, known, amending)
        else:
            numbers = _meant_without_number(postponement, row, page.title, known, amending)
        for number in numbers:
            run.result.events += propose_postponement(
                run.context,
                origin,
                number,
                postponement.day,
                cancelled=postponement.cancelled,
                text=postponement.text,
            )
            proposed = True
    return proposed


def _amending_keys(run: PollRun) -> set[str]:
    """The keys of the circulars with an attachment that is an amendment, or may be one."""
    with run.context.database.read() as session:
        files = polling.files(session)
    return {file.owner for file in files if file.kind not in ("other", "ignored")}


def _meant_by_number(
    postponement: Postponement, known: Sequence[SiteCircular], amending: set[str]
) -> Sequence[str | None]:
    """The numbers that it names, but for those of circulars that amend nothing."""
    by_number = numbered(known)
    return [
        str(number)
        for number in postponement.circulars
        if _may_amend(by_number.get(number), postponement, amending)
    ]


def _may_amend(earlier: SiteCircular | None, postponement: Postponement, amending: set[str]) -> bool:
    """Whether the earlier circular may be an amendment. If it was never read, only the words can tell."""
    if earlier is None or earlier.checked is None:
        return postponement.about_products or not postponement.about_other_matters
    return earlier.key in amending


def _meant_without_number(
    postponement: Postponement,
    row: SiteCircular,
    title: str,
    known: Sequence[SiteCircular],
    amending: set[str],
) -> Sequence[str | None]:
    """The number of the circular that is meant, `[None]` if that cannot be told, or `[]` if none matters.

    `row` and `title` are those of the circular that postpones.
    """
    earlier = [other for other in known if other.key != row.key and _is_shortly_before(other, row)]
    quoted = _with_title_in(f"{title} {postponement.text}", earlier)
    quoted_amendments = [other for other in quoted if other.key in amending]
    if quoted and not quoted_amendments:
        return []
    if len(quoted_amendments) == 1:
        return [quoted_amendments[0].number]
    if row.key in amending:
        # Words that were added to its page later postpone the circular itself. If they were there from
        # the start, its own redline has the new date.
        was_read_before = row.checked is not None
        return [row.number] if was_read_before else []
    return [None] if postponement.about_products else []


def _is_shortly_before(other: SiteCircular, row: SiteCircular) -> bool:
    number = Number.at_start_of(row.number or "")
    other_number = Number.at_start_of(other.number or "")
    if number and other_number and other_number > number:
        return False
    return 0 <= (row.listed - other.listed).days <= _MOST_DAYS_BEFORE


def _with_title_in(text: str, circulars: Sequence[SiteCircular]) -> list[SiteCircular]:
    """The circulars whose title the text repeats best, if it repeats nearly every word of it."""
    words = _words(text)
    scores = {circular.key: _score(circular.title, words) for circular in circulars}
    best = max(scores.values(), default=_NO_SCORE)
    if best.share_repeated < _MOST_OF_A_TITLE:
        return []
    return [circular for circular in circulars if scores[circular.key] == best]


def _score(title: str, words: set[str]) -> _TitleScore:
    # What stands before the colon, such as "Equity Derivatives", is a heading that many titles share.
    title_words = _words(title.partition(":")[2] or title)
    if len(title_words) < _FEWEST_TITLE_WORDS:
        return _NO_SCORE
    return _TitleScore(len(title_words & words) / len(title_words), len(title_words))


def _words(text: str) -> set[str]:
    return {word.removesuffix("s") for word in _WORD.findall(text.casefold()) if word not in _IDLE_WORDS}
