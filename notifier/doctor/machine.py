"""Checks of what is on this side: the database, Tesseract, the proxy and the certificates."""

import os
from pathlib import Path

from requests.utils import get_environ_proxies, select_proxy

from notifier.errors import NotifierError
from notifier.outbound.tls import tls_context
from notifier.reading.scan.tesseract import LANGUAGES, installed_languages
from notifier.settings import Settings
from notifier.settings.loading import config_path, stray_variables
from notifier.sources.checking import Finding, sentence
from notifier.store import sqlite
from notifier.store.database import Database
from notifier.store.migrate import is_current, stored_format

_INSTALL = (
    "Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-deu. macOS: brew install tesseract-lang."
)


def check_settings(config: Path | None) -> Finding:
    """Where the settings come from. A mistake in them has ended the command already."""
    path = config_path(config)
    source = f"From {path} and the environment." if path else "From the environment; there is no config file."
    if strays := stray_variables():
        return Finding("Settings", "warning", source, " ".join(strays))
    return Finding("Settings", "ok", source)


def check_database(url: str) -> Finding:
    """`ok` only if it is there and has this version's format. It is neither created nor migrated."""
    if (path := _sqlite_path(url)) and (cause := sqlite.too_old()):
        return Finding("Database", "failed", cause)
    try:
        if path and not path.exists():
            return _check_folder(path)
        with Database(url) as database:
            if path and not os.access(path, os.W_OK):
                raise NotifierError(f"{path} is read-only for this user")
            return _check_contents(database)
    except NotifierError as error:
        advice = "Check database_url, and that the server runs, its disk has room and this user may write."
        return Finding("Database", "failed", sentence(error), advice)


def _check_contents(database: Database) -> Finding:
    database.check_encoding()
    with database.read() as session:
        current, stored = is_current(session.connection()), stored_format(session.connection())
        if not stored:  # As the first start will. The end of a read undoes it.
            session.connection().exec_driver_sql("CREATE TABLE write_probe (id INTEGER)")
    if stored and (failure := database.write_failure()):
        raise NotifierError(failure)
    if current:
        return Finding("Database", "ok", database.label)
    step = "upgraded" if stored else "set up"
    return Finding("Database", "note", f"{database.label} answers, and will be {step} at the next start.")


def check_tesseract() -> Finding:
    installed = installed_languages()
    missing = [language for language in LANGUAGES if language not in installed]
    if not missing:
        return Finding("Tesseract", "ok", "German and English are installed.")
    what = f"The language {' and '.join(missing)} is missing" if installed else "Not installed"
    return Finding("Tesseract", "warning", f"{what}. Only scanned pages need it.", _INSTALL)


def check_network(settings: Settings) -> Finding:
    try:
        tls_context(settings.ca_bundle)
    except NotifierError as error:
        advice = "Point ca_bundle (or REQUESTS_CA_BUNDLE) at your company's root certificates in PEM format."
        return Finding("Network", "failed", sentence(error), advice)
    url = settings.eurex.base_url
    proxy = select_proxy(url, get_environ_proxies(url))
    route = f"Through the proxy {_without_login(proxy)}" if proxy else "No proxy"
    bundle = settings.ca_bundle or os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE")
    trusted = f"the system's certificates and {bundle}" if bundle else "the system's certificates"
    return Finding("Network", "ok", f"{route}, trusting {trusted}.")


def _without_login(proxy: str) -> str:
    return proxy.rpartition("@")[2].rpartition("//")[2].rstrip("/")


def _sqlite_path(url: str) -> Path | None:
    """The file of a SQLite address, found without `Database`, which would create it."""
    name = url.removeprefix("sqlite:///").partition("?")[0]
    return Path(name).expanduser() if url.startswith("sqlite:///") and name not in ("", ":memory:") else None


def _check_folder(path: Path) -> Finding:
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK | os.X_OK):
        raise NotifierError(
            f"{path} cannot be created, because {folder} is no folder that this user may write to"
        )
    return Finding("Database", "note", f"{path} will be created at the first start.")
