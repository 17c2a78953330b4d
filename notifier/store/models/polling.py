"""What has been seen on the Eurex site, and what is still to be fetched from it."""

from datetime import date, datetime

from sqlalchemy import JSON, false
from sqlmodel import Field, SQLModel

ANNEXES = "annexes"
MAIN_TEXT = "main text"
EDITIONS = (ANNEXES, MAIN_TEXT)
HISTORY = "history"


class SiteState(SQLModel, table=True):
    """One row."""

    __tablename__ = "site_state"

    id: int = Field(default=1, primary_key=True, sa_column_kwargs={"autoincrement": False})
    last_attempt: datetime | None = None
    last_success: datetime | None = None
    last_error: str | None = None
    consecutive_failures: int = 0
    search_path: str | None = None
    last_news: datetime | None = None
    """When the listing last showed something new. None until it has been read once."""
    began_with: date | None = None
    """The newest release date in the listing at the first poll."""
    read_through: date | None = None
    """Every card up to this release date is known."""
    behind: bool = False
    """Paging broke off, so a known card does not prove that the ones below it are known."""
    rules_checked: datetime | None = None
    downloads_fail: bool = Field(default=False, sa_column_kwargs={"server_default": false()})
    """A file was put aside because it kept failing, and none has been downloaded since."""


class SitePause(SQLModel, table=True):
    """A long Retry-After."""

    __tablename__ = "site_pause"

    scope: str = Field(primary_key=True)
    """An address, or an origin where all of a host is meant."""
    asked_at: datetime
    seconds: float


class SitePage(SQLModel, table=True):
    """The last copy of robots.txt, or of a page that can be asked for conditionally."""

    __tablename__ = "site_page"

    url: str = Field(primary_key=True)
    body: bytes
    etag: str | None
    last_modified: str | None
    fetched_at: datetime


class Fetchable(SQLModel):
    """Something on the site that is fetched, retried on failure and looked at again."""

    path: str
    title: str
    listed: date
    """The date beside its link."""
    alert: str
    """See `notifier.specs.origin.Alert`."""
    due: bool
    """It is new or known to have changed, and has not been read since."""
    failures: int = 0
    """In a row. While there are any, every poll tries again."""
    failing_since: datetime | None = None
    layout_changed: bool = False
    """The last failure was a page that could not be understood."""
    retry_after: datetime | None = Field(default=None, sa_column_kwargs={"name": "postponed_until"})
    """Set once it has kept failing and is put aside. It is then tried only now and then."""

    def settle(self) -> None:
        self.due = self.layout_changed = False
        self.failures = 0
        self.failing_since = self.retry_after = None


class SiteCircular(Fetchable, table=True):
    """A card of the listing."""

    __tablename__ = "site_circular"

    key: str = Field(primary_key=True)
    number: str | None
    first_seen: datetime
    checked: datetime | None = None
    """When its page was last read."""
    gap_searched: datetime | None = None
    """When the numbers missing just below its own were last looked for."""


class SiteFile(Fetchable, table=True):
    """An attachment of a circular, or an entry of the rules page."""

    __tablename__ = "site_file"

    owner: str = Field(primary_key=True)
    """The circular's key, or one of EDITIONS, or HISTORY."""
    blob: str = Field(primary_key=True)
    sha256: str | None = None
    """Of the version last ingested. New bytes correct that version."""
    kind: str | None = None
    """What that version is: amendment, consolidated, other, unreadable, or ignored for a file of no use."""
    etag: str | None = None
    last_modified: str | None = None
    refused_sha256: str | None = None
    """Of the last download, if it could not be read."""
    superseded: bool = False
    """A corrected file has taken its place, though the page may still link to both."""
    unfollowed: bool = Field(default=False, sa_column_kwargs={"server_default": false()})
    """It is on a host that files may not come from."""
    members: dict[str, dict[str, str]] | None = Field(default=None, sa_type=JSON(none_as_null=True))
    """Of an archive: `sha256` and `kind` of each document, by its name."""
    replaced: list[str] | None = Field(default=None, sa_type=JSON(none_as_null=True))
    """SHA-256 of each version that has been corrected."""
    outdated_since: datetime | None = None
    """Since then the site has shown nothing but such versions."""

    def succeed(self, old: "SiteFile") -> None:
        """It corrects `old`, under another ID."""
        self.alert, self.sha256, self.kind = old.alert, old.sha256, old.kind
        self.members, self.replaced = old.members, old.replaced
