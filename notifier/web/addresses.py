"""Addresses of the pages and feeds."""

from urllib.parse import urlsplit

from notifier.settings.web import WebSettings


def local_url(host: str, port: int) -> str:
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def path_prefix(settings: WebSettings) -> str:
    """The folder that a proxy serves the pages in, such as "/notifier". Mostly empty."""
    return urlsplit(settings.public_url or "").path


def feed_urls(root: str, secret: str) -> dict[str, str]:
    return {
        "calendar_url": f"{root}/feeds/{secret}/calendar.ics",
        "atom_url": f"{root}/feeds/{secret}/changes.atom",
    }
