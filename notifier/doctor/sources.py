"""Has each source check itself."""

import threading
from collections.abc import Callable, Iterator

from notifier.clock import system_clock
from notifier.doctor.memory import PassingMemory
from notifier.errors import NotifierError
from notifier.eurex.client import PoliteClient
from notifier.eurex.errors import Missing
from notifier.eurex.website import Site
from notifier.reading.isolation import Reader, read_isolated
from notifier.settings import Settings
from notifier.sources.checking import REPORT_IT, Finding, Visit, failure
from notifier.sources.engine.source import SiteSource
from notifier.sources.registry import SOURCES


def check_site(
    settings: Settings, memory: PassingMemory, progress: Callable[[str], None], reader: Reader = read_isolated
) -> Iterator[Finding]:
    with PoliteClient(settings.eurex, settings.ca_bundle, threading.Event()) as client:
        visit = Visit(Site(settings.eurex, client, memory, system_clock), progress, memory.files, reader)
        for source in SOURCES:
            if not source.is_on(settings):
                yield Finding(_title(source), "note", f"Switched off by sources.{source.name}.")
            elif visit.reachable:
                yield from _checked(visit, source)


def _checked(visit: Visit, source: SiteSource) -> Iterator[Finding]:
    try:
        yield from source.check(visit)
    except Missing as error:
        advice = f"If the site has none, set {source.name} = false under [sources]. Otherwise: {REPORT_IT}"
        yield Finding(_title(source), "warning", f"It is not at its address: {error}.", advice)
    except NotifierError as error:
        yield failure(_title(source), error)


def _title(source: SiteSource) -> str:
    return source.name.replace("_", " ").capitalize()
