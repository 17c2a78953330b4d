"""Tells the operator, once, that the database fails. That cannot be recorded in the database.

An empty file remembers it from one command to the next: even a full disk has room for one. Its time is
that of the last failure, and its size the number of good checks since. Where no file can be made, the
process alone remembers.
"""

import hashlib
import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import platformdirs

from notifier.channels.content import one_line
from notifier.channels.errors import SendError
from notifier.clock import Clock, system_clock
from notifier.context import Context
from notifier.delivery.alerts import GOOD_CHECKS, caution, send, send_pending
from notifier.settings import APP_NAME, Settings
from notifier.store.database import Database, DatabaseError
from notifier.store.models.delivery import Alert

log = logging.getLogger(__name__)

_KEY = "database"
_RETRY_SECONDS = 30
_ONE_AT_A_TIME = threading.Lock()


@contextmanager
def watching_database(settings: Settings, clock: Clock = system_clock) -> Iterator[None]:
    """Put it around work that nobody watches. The work's `DatabaseError` is reported, and raised again."""
    try:
        yield
    except DatabaseError as error:
        report_outage(settings, clock, error)
        raise
    if settings.operator.channel:
        with _ONE_AT_A_TIME:
            _end_if_over(settings, clock)


def report_outage(settings: Settings, clock: Clock, error: Exception) -> None:
    """Does nothing unless the error is the database's."""
    if settings.operator.channel and isinstance(error, DatabaseError):
        with _ONE_AT_A_TIME:
            _report(settings, clock, error)


@dataclass
class _Memory:
    name: str
    failed_at: float | None = None
    good_checks: int = 0
    """Both only where there is no file."""
    next_try: float = 0
    """By the steady clock, after the operator channel has failed too."""

    def last_failure(self) -> float | None:
        """None unless the operator has been told."""
        for path in self._paths():
            with suppress(OSError):
                return path.stat().st_mtime
        return self.failed_at

    def claim(self, now: datetime) -> bool:
        """Notes a failure. Tells whether it is the first, also among processes that fail together."""
        first = self.last_failure() is None
        for path in sorted(self._paths(), key=lambda path: not os.path.exists(path)):  # noqa: PTH110
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                first = _create(path) and first
                os.truncate(path, 0)
                os.utime(path, (now.timestamp(), now.timestamp()))
                self.failed_at = None
                return first
        self.failed_at, self.good_checks = now.timestamp(), 0
        return first

    def count_good(self) -> int:
        """Notes a good check. Tells how many there have been in a row."""
        for path in self._paths():
            with suppress(OSError):
                before = path.stat()
                os.truncate(path, before.st_size + 1)
                os.utime(path, (before.st_mtime, before.st_mtime))
                return before.st_size + 1
        self.good_checks += 1
        return self.good_checks

    def forget(self) -> None:
        self.failed_at = None
        for path in self._paths():
            with suppress(OSError):
                path.unlink()

    def _paths(self) -> list[Path]:
        # The module tempfile finds its folder by writing to it, which fails when it is needed here.
        temporary = Path(os.environ.get("TMPDIR") or "/tmp")
        return [platformdirs.user_data_path(APP_NAME) / self.name, temporary / f"{APP_NAME}-{self.name}"]


_memories: dict[str, _Memory] = {}


def _memory(settings: Settings) -> _Memory:
    name = f"outage-{hashlib.sha256(os.fsencode(settings.database_url)).hexdigest()[:12]}"
    return _memories.setdefault(name, _Memory(name))


def _create(path: Path) -> bool:
    try:
        path.touch(mode=0o600, exist_ok=False)
    except FileExistsError:
        return False
    return True


def _report(settings: Settings, clock: Clock, error: DatabaseError) -> None:
    memory = _memory(settings)
    if time.monotonic() < memory.next_try or not memory.claim(clock()):
        return
    message = f"{str(error).rstrip('.')}. Until it can be written again, no change is stored or sent."
    try:
        send(settings, clock, Alert(key=_KEY, state="raised", message=one_line(message), at=clock()))
    except SendError as failure:
        log.warning("The operator channel did not take the alert about the database: %s.", failure)
        if not failure.unconfirmed:
            memory.forget()
            memory.next_try = time.monotonic() + _RETRY_SECONDS


def _end_if_over(settings: Settings, clock: Clock) -> None:
    """The recovery is recorded like any other, which shows that the database can be written."""
    memory, now = _memory(settings), clock()
    failed_at = memory.last_failure()
    if failed_at is None:
        return
    good_for, spell = abs(now.timestamp() - failed_at), settings.operator.recovery_minutes * 60
    try:
        with Database(settings.database_url) as database:
            if failure := database.write_failure():  # Work that had nothing to store shows nothing.
                raise DatabaseError(failure)
            with database.read() as session:
                times = caution(session, _KEY, datetime.fromtimestamp(failed_at, UTC))
            if memory.count_good() < GOOD_CHECKS * times and good_for < spell * times:
                return
            with database.write() as session:
                session.add(Alert(key=_KEY, state="cleared", message="The database works again.", at=now))
            memory.forget()
            send_pending(Context(settings, database, clock))
    except DatabaseError as error:
        _report(settings, clock, error)
