"""Notes the consolidated editions and the entries of the amendment history."""

from collections.abc import Iterator, Sequence
from datetime import date

from sqlmodel import col

from notifier.eurex.errors import Missing, SiteError
from notifier.eurex.rulebook_pages import RulesEntry, RulesPage
from notifier.sources.amendments.files import new_file, relink, take_file
from notifier.sources.amendments.reissues import corrected_by
from notifier.sources.engine.run import PollRun, log
from notifier.specs.origin import Alert, Origin
from notifier.store import polling
from notifier.store.models.polling import ANNEXES, EDITIONS, HISTORY, MAIN_TEXT, SiteFile


def note_entries(run: PollRun) -> None:
    """Reads the rules page, and stores which of its files are due. `take_entry` fetches them."""
    run.progress("Reading the rules pages")
    known = known_entries(run)
    try:
        page = run.site.rules()
    except SiteError as error:
        if known or not isinstance(error, Missing):
            run.fail("The page of the Contract Specifications", error)
            return
        # A mirror may carry circulars only. The operator hears that there is no baseline.
        log.warning("The site has no rules pages (%s), so the Annexes are not loaded.", error)
        run.save(rules_checked=run.context.clock())
        return
    editions = [*_editions(ANNEXES, page.annexes, known), *_editions(MAIN_TEXT, page.main_text, known)]
    history = [file for file in known if file.owner == HISTORY]
    rows = [*editions, *_history(run, page, history, _news_from(run, known))]
    linked = {(row.owner, row.blob) for row in rows} | {(HISTORY, entry.file.blob) for entry in page.history}
    # Entries that were read are kept: a page that briefly lacks them must not make them news again.
    stale = [file for file in known if (file.owner, file.blob) not in linked and (file.due or file.failures)]
    for file in stale:
        file.settle()
    run.save([*rows, *stale], rules_checked=run.context.clock())


def known_entries(run: PollRun) -> Sequence[SiteFile]:
    with run.context.database.read() as session:
        return polling.files(session, col(SiteFile.owner).in_((*EDITIONS, HISTORY)))


def take_entry(run: PollRun, file: SiteFile) -> None:
    """Downloads and ingests an edition or an amendment of the history."""
    origin = Origin(
        file.title, title=file.title, listed_date=file.listed, history_entry=file.owner == HISTORY
    )
    take_file(run, file, origin)


def _editions(owner: str, entries: Sequence[RulesEntry], known: Sequence[SiteFile]) -> Iterator[SiteFile]:
    """The rows of the editions, all due: a new edition can come under the very same address."""
    by_blob = {file.blob: file for file in known if file.owner == owner}
    alert: Alert = "always" if any(file.sha256 for file in by_blob.values()) else "if_pending"
    for entry in entries:
        file = by_blob.get(entry.file.blob) or new_file(owner, entry.file, entry.listed, alert)
        relink(file, entry.file)
        file.listed, file.due = entry.listed, True
        yield file


def _news_from(run: PollRun, known: Sequence[SiteFile]) -> date | None:
    """The day before which a new entry is an old one that has slid in. None if nothing is news yet."""
    if not known:
        return None
    return min(max(file.listed for file in known), run.context.today()) - run.recent


def _history(
    run: PollRun, page: RulesPage, known: Sequence[SiteFile], news_from: date | None
) -> Iterator[SiteFile]:
    """The rows of the amendment history that are new or have changed."""
    by_blob = {file.blob: file for file in known}
    entries = {entry.file.blob: entry for entry in page.history}
    current = [file for file in known if not file.superseded]
    corrected = corrected_by(current, [entry.file for entry in entries.values()], same_place=False)
    for blob, entry in entries.items():
        # The editions hold what came before them, but a change that is still to come must be announced.
        matters = entry.listed > page.editions_date or entry.listed >= run.context.today()
        if file := by_blob.get(blob):
            if not file.superseded and _renew(run, file, entry, matters):
                yield file
        elif old := corrected.get(blob):
            old.superseded = True
            file = new_file(HISTORY, entry.file, entry.listed, "if_pending")
            file.succeed(old)
            file.due = old.due or old.sha256 is not None
            old.settle()
            yield from (old, file)
        else:
            is_news = news_from is not None and entry.listed >= news_from
            file = new_file(HISTORY, entry.file, entry.listed, "always" if is_news else "if_pending")
            file.due = is_news or matters
            yield file


def _renew(run: PollRun, file: SiteFile, entry: RulesEntry, matters: bool) -> bool:
    """Brings a known entry's row up to date, and gives whether it must be saved.

    A recent one is always due again: a cache may have served an old version, or a page that lacked it.
    """
    moved = relink(file, entry.file)
    is_wanted = file.sha256 is not None or file.alert == "always" or matters
    is_recent = is_wanted and entry.listed >= run.recent_since and file.kind != "ignored"
    file.due |= is_recent or (moved and file.sha256 is not None)
    return moved or is_recent
