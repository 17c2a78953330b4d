"""robots.txt, the search path, pauses and the pages' validators, kept in the database between polls."""

from datetime import timedelta

from sqlmodel import select

from notifier.eurex.client import Validators
from notifier.eurex.memory import Copy, Pause
from notifier.eurex.robots import ROBOTS_PATH
from notifier.store.database import Database, hold
from notifier.store.models.polling import SitePage, SitePause
from notifier.store.polling import change_state, site_state


class StoredMemory:
    def __init__(self, database: Database) -> None:
        self._database = database

    @property
    def search_path(self) -> str | None:
        with self._database.read() as session:
            return site_state(session).search_path

    @search_path.setter
    def search_path(self, path: str | None) -> None:
        if path != self.search_path:
            with self._database.write() as session:
                change_state(session, search_path=path)

    def recall(self, url: str) -> Copy | None:
        with self._database.read() as session:
            page = session.get(SitePage, url)
        return Copy(page.body, Validators(page.etag, page.last_modified), page.fetched_at) if page else None

    def keep(self, url: str, copy: Copy) -> None:
        """Stores the copy if it can spare a download, and otherwise forgets the page."""
        known = copy.validators
        if not known.headers() and not url.endswith(ROBOTS_PATH):
            self._forget(url)
            return
        page = SitePage(
            url=url,
            body=copy.body,
            etag=known.etag,
            last_modified=known.last_modified,
            fetched_at=copy.fetched_at,
        )
        with self._database.write() as session:
            hold(session, "site_pages")
            session.merge(page)

    def pauses(self) -> dict[str, Pause]:
        with self._database.read() as session:
            rows = session.exec(select(SitePause))
            return {row.scope: Pause(row.asked_at, timedelta(seconds=row.seconds)) for row in rows}

    def set_pause(self, scope: str, pause: Pause | None) -> None:
        with self._database.write() as session:
            hold(session, "site_pages")
            if pause:
                session.merge(
                    SitePause(scope=scope, asked_at=pause.asked_at, seconds=pause.length.total_seconds())
                )
            elif row := session.get(SitePause, scope):
                session.delete(row)

    def _forget(self, url: str) -> None:
        if self.recall(url):
            with self._database.write() as session:
                hold(session, "site_pages")
                if page := session.get(SitePage, url):
                    session.delete(page)
