"""Which addresses a subscriber may have."""

import socket
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

from notifier.outbound.errors import AddressRefused

Network = IPv4Network | IPv6Network
Resolver = Callable[[str], Sequence[str]]
"""From a host name to its addresses. Raises `OSError`."""

_NAT64 = IPv6Network("64:ff9b::/96")
_PROTOCOL_ASSIGNMENTS = IPv4Network("192.0.0.0/24")  # Python before 3.11.10 takes most of it for public.


def system_resolver(host: str) -> list[str]:
    return list(
        dict.fromkeys(str(found[4][0]) for found in socket.getaddrinfo(host, 0, 0, socket.SOCK_STREAM))
    )


@dataclass(frozen=True)
class Guard:
    """Public addresses over TLS, and anything in the allowed networks. With None, any address."""

    allowed_networks: Sequence[Network] | None
    resolver: Resolver = system_resolver

    def addresses(self, host: str, *, tls: bool, seconds: float) -> list[str]:
        """The host's permitted addresses. Connect to these, never to the name: it may resolve anew."""
        found = self._resolve(host.strip("[]"), seconds)
        if permitted := [address for address in found if self.permits(address, tls=tls)]:
            return permitted
        setting = "delivery.allowed_networks"
        if _is_public(_unwrapped(found[0])):
            raise AddressRefused(f"{host}: plain http is only accepted inside {setting}; use https")
        raise AddressRefused(f"{host}: {found[0]} is not a public address and is not in {setting}")

    def permits(self, address: str, *, tls: bool) -> bool:
        if self.allowed_networks is None:
            return True
        real = _unwrapped(address)
        return any(real in network for network in self.allowed_networks) or (tls and _is_public(real))

    def _resolve(self, host: str, seconds: float) -> Sequence[str]:
        with suppress(ValueError):
            return [str(ip_address(host))]
        answer: Future[Sequence[str]] = Future()

        def look_up() -> None:
            try:
                answer.set_result(self.resolver(host))
            except (OSError, UnicodeError):
                answer.set_result([])

        # The system's resolver has no timeout of its own.
        threading.Thread(target=look_up, name="resolver", daemon=True).start()
        if found := answer.result(seconds):
            return found
        raise socket.gaierror(socket.EAI_NONAME, "host name not found")


def _unwrapped(text: str) -> IPv4Address | IPv6Address:
    """An IPv4 address written as IPv6 is judged as what it reaches."""
    address = ip_address(text)
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_public(address: IPv4Address | IPv6Address) -> bool:
    local = address.is_site_local if isinstance(address, IPv6Address) else address in _PROTOCOL_ASSIGNMENTS
    return address.is_global and not (local or address.is_multicast or address.is_reserved)
