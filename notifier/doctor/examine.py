"""All checks, in the order in which they depend on each other."""

from collections.abc import Callable, Iterator
from pathlib import Path

from notifier.doctor import machine, receivers
from notifier.doctor.bundle import write_bundle
from notifier.doctor.memory import PassingMemory
from notifier.doctor.sources import check_site
from notifier.reading.isolation import Reader, read_isolated
from notifier.settings import Settings
from notifier.sources.checking import Finding


def examine(
    settings: Settings, save_to: Path | None, progress: Callable[[str], None], reader: Reader = read_isolated
) -> Iterator[Finding]:
    """The findings, each as soon as it is made. With `save_to`, a bug report is written there."""
    progress("Checking the database")
    database, network = machine.check_database(settings.database_url), machine.check_network(settings)
    of_user = [database, machine.check_tesseract(), network]
    yield from of_user
    of_site: list[Finding] = []
    memory = PassingMemory()
    if network.status == "ok":
        progress("Checking the mail server and the subscribers")
        yield from _kept(_receivers(settings, stored=database.status == "ok"), of_user)
        yield from _kept(check_site(settings, memory, progress, reader), of_site)
    if save_to:
        yield write_bundle(save_to, memory, of_user, of_site)


def _receivers(settings: Settings, stored: bool) -> Iterator[Finding]:
    yield from receivers.check_servers(settings)
    yield receivers.check_operator(settings)
    yield from receivers.check_subscribers(settings, stored=stored)


def _kept(findings: Iterator[Finding], into: list[Finding]) -> Iterator[Finding]:
    for finding in findings:
        into.append(finding)
        yield finding
