"""URLs as targets."""

from urllib.parse import urlsplit

_LENGTH = 2000


def is_url(target: str) -> bool:
    return "://" in target


def url_problem(url: str) -> str | None:
    has_odd_character = " " in url or "\\" in url or not url.isprintable()
    if len(url) > _LENGTH or has_odd_character:
        return f"a URL has no spaces or backslashes, and at most {_LENGTH} characters."
    try:
        parts = urlsplit(url)
        valid = parts.port != 0 and (parts.hostname or "").encode("idna")
    except ValueError:
        return "the URL's host or port is malformed."
    if parts.scheme not in ("https", "http") or not valid:
        return "give a URL that starts with https:// and names a host."
    return None
