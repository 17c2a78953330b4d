"""The rules page, with the consolidated editions and the amendment history."""

from collections.abc import Iterator
from datetime import timedelta

from notifier.errors import NotifierError
from notifier.sources.amendments.rulebook_files import note_entries
from notifier.sources.checking import Finding, Visit, failure, judge, judge_annexes, judge_main_text
from notifier.sources.engine.source import Source
from notifier.specs.wording import long_date


def _check(visit: Visit) -> Iterator[Finding]:
    """The latest amendment is read too: the latest circular seldom has one."""
    visit.progress("Reading the rules pages")
    try:
        page = visit.site.rules()
    except NotifierError as error:
        yield failure("Rules page", error)
        return
    detail = f"Annexes of {long_date(page.annexes_date)}; amendments in the history: {len(page.history)}."
    yield Finding("Rules page", "ok", detail)
    for entry in page.annexes:
        yield from visit.documents("Annexes", entry.file, judge_annexes)
    for entry in page.main_text:
        yield from visit.documents("Main text", entry.file, judge_main_text)
    if latest := max(page.history, key=lambda entry: entry.listed, default=None):
        yield from visit.documents("Latest amendment", latest.file, judge)


RULES = Source(
    name="rules",
    label="The page of the Contract Specifications",
    interval=lambda settings: timedelta(hours=settings.eurex.recheck_hours),
    look=note_entries,
    check=_check,
    brings_amendments=True,
)
