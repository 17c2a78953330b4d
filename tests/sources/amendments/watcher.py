from dataclasses import dataclass, field

from notifier.context import Context
from notifier.sources import poll
from notifier.store.polling import poll_state
from tests.support.site import FakeSite


def in_short(events):
    """A changed product's ID, or the type of any other event but a summary."""
    return [
        event.data.product_id if event.type == "product.changed" else event.type
        for event in events
        if event.type != "amendment.published"
    ]


@dataclass
class Watcher:
    base: Context
    site: FakeSite
    settings: dict = field(default_factory=dict)

    @property
    def context(self):
        return self.site.watched_by(self.base, **self.settings)

    def poll(self, *, failures=0, **options):
        result = poll(self.context, **options)
        assert len(result.failures) == failures, result.failures
        return result

    def changes(self, *, failures=0):
        return in_short(self.poll(failures=failures).events)

    def later(self, *, failures=0):
        """The poll that looks at everything again."""
        self.base.clock.advance(hours=4)
        return self.changes(failures=failures)

    def state(self):
        with self.base.database.read() as session:
            return poll_state(session)
