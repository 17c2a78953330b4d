"""What every use case is given: settings, database, clock and the reader of documents."""

from dataclasses import dataclass
from datetime import date

from notifier.clock import Clock, exchange_day, system_clock
from notifier.reading.isolation import Reader, read_isolated
from notifier.settings import Settings
from notifier.store.database import Database


@dataclass(frozen=True)
class Context:
    settings: Settings
    database: Database
    clock: Clock = system_clock
    reader: Reader = read_isolated

    def today(self) -> date:
        return exchange_day(self.clock())
