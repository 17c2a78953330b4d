"""The certificates that outgoing TLS trusts."""

import os
import ssl
from functools import cache
from pathlib import Path

from requests.utils import DEFAULT_CA_BUNDLE_PATH

from notifier.errors import InputError


def tls_context(ca_bundle: Path | None) -> ssl.SSLContext:
    """The setting, else the variables that requests honours, else the system's and certifi's."""
    named = ca_bundle or os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE")
    return _loaded(Path(named) if named else None)


@cache  # A loaded bundle takes about a megabyte, so all connections share one.
def _loaded(bundle: Path | None) -> ssl.SSLContext:
    if bundle is None:
        context = ssl.create_default_context()
        context.load_verify_locations(DEFAULT_CA_BUNDLE_PATH)
        return context
    try:
        if bundle.is_dir():
            return ssl.create_default_context(capath=bundle)
        return ssl.create_default_context(cafile=bundle)
    except OSError as error:
        raise InputError(f"The CA bundle {bundle} is not a readable file of PEM certificates.") from error
