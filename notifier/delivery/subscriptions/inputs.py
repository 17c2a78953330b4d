"""Checks what a person gives for a subscription. Errors never repeat a URL, which can be a secret."""

import difflib
import re
from ipaddress import ip_address
from urllib.parse import urlsplit
from zoneinfo import available_timezones

from notifier.channel_names import CHANNEL_NAMES, names_in_words
from notifier.channels.channel import Channel
from notifier.channels.registry import channel_named, names_with
from notifier.channels.urls import is_url
from notifier.clock import FRANKFURT
from notifier.errors import InputError
from notifier.settings import Settings

_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])")
_NAME_LENGTH = 100
_LOOKUP_SECONDS = 5


def checked_channel(name: str) -> Channel:
    if name not in CHANNEL_NAMES:
        raise InputError(f"channel: choose from {names_in_words('and')}.")
    return channel_named(name)


def checked_target(channel: str, text: str) -> str:
    target = text.strip()
    if problem := checked_channel(channel).target_problem(target):
        raise InputError(f"target: {problem}")
    return target


def check_address(settings: Settings, target: str) -> None:
    """Tells at once what the guard would refuse at each connection. Only plain http needs a look-up now."""
    if not is_url(target):
        return
    from notifier.outbound import AddressRefused
    from notifier.outbound.guard import Guard

    parts = urlsplit(target)
    host, tls = str(parts.hostname), parts.scheme == "https"
    if tls and host != "localhost" and not _is_address(host):
        return
    try:
        Guard(settings.delivery.allowed_networks).addresses(host, tls=tls, seconds=_LOOKUP_SECONDS)
    except AddressRefused as error:
        raise InputError(f"target: {error}.") from None
    except OSError:
        allowed = "plain http is only accepted inside delivery.allowed_networks"
        raise InputError(f"target: {host} was not found, and {allowed}.") from None


def checked_name(text: str) -> str:
    name = text.strip()
    if not 0 < len(name) <= _NAME_LENGTH or not name.isprintable() or name.startswith("sub_"):
        raise InputError(f"name: give 1 to {_NAME_LENGTH} printable characters that do not start with sub_.")
    return name


def checked_schedule(channel: str, at: str | None, zone: str | None) -> tuple[str | None, str | None]:
    """The digest's time and zone, with their defaults."""
    if channel_named(channel).cadence != "day":
        if at or zone:
            raise InputError(
                f"digest_at and timezone are only for {' and '.join(names_with('day'))} subscriptions."
            )
        return None, None
    if not (clock := _CLOCK.fullmatch((at or "07:00").strip())):
        raise InputError("digest_at: give a time like 07:00.")
    return f"{int(clock[1]):02}:{clock[2]}", _checked_zone(zone.strip()) if zone else FRANKFURT.key


def _checked_zone(text: str) -> str:
    zones = {name.lower(): name for name in available_timezones() - {"localtime"}}
    if text.lower() in zones:
        return zones[text.lower()]
    cities = [
        name for key, name in sorted(zones.items()) if key.endswith("/" + text.lower().replace(" ", "_"))
    ]
    near = cities or difflib.get_close_matches(text[:60], zones.values(), 1) or [FRANKFURT.key]
    raise InputError(f"timezone: {text[:60]!r} is unknown. Give a zone like {near[0]}.")


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True
