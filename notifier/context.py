"""What every use case is given: settings, database and clock."""

from dataclasses import dataclass
from datetime import date

from notifier.clock import Clock, exchange_day, system_clock
from notifier.settings import Settings
from notifier.store.database import Database


@dataclass(frozen=True)
class Context:
    settings: Settings
    database: Database
    clock: Clock = system_clock

    def today(self) -> date:
        return exchange_day(self.clock())
