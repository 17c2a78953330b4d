"""A Eurex site on loopback that can be changed, broken and watched.

with running_site() as site:
    site.publish(date(2026, 12, 21), pdf)
    site.faults["!search"] = Reply(503)
    poll(site.watched_by(context))
"""

from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from html import escape
from itertools import count

from notifier.demo.local_site import LocalSite
from notifier.demo.pages import Action, DemoCircular, File
from notifier.demo.server import serving
from notifier.eurex.numbers import Number
from notifier.settings.eurex import EurexSettings
from tests.support.speed import read_here


@dataclass
class FakeSite(LocalSite):
    url: str = ""
    requests: list = field(default_factory=list)
    faults: dict = field(default_factory=dict)
    """For any path that holds the key: a reply, or a function from the request to a reply or None."""
    ids: object = field(default_factory=lambda: count(5_000_000))

    def answer(self, request):
        self.requests.append(request)
        for part, fault in self.faults.items():
            if part in request.path and (reply := fault(request) if callable(fault) else fault):
                return reply
        return super().answer(request)

    def asked(self, part=""):
        return [request for request in self.requests if part in request.path]

    def file(self, content, name=None, **details):
        blob = next(self.ids)
        return File(blob, name or f"file-{blob}.pdf", content, **{"title": f"File {blob}", **details})

    def publish(self, released, *files, serial=None, **details):
        """A circular on top of the listing, with the year's next number unless `serial` names one."""
        taken = (Number.at_start_of(notice.number) for notice in self.notices if notice.number)
        serial = serial or 1 + max((n.serial for n in taken if n.year == released.year), default=0)
        attached = [file if isinstance(file, File) else self.file(file) for file in files]
        number = f"{serial:03}/{released.year}"
        notice = DemoCircular(
            next(self.ids), number, "Equity Derivatives", released, files=attached, **details
        )
        self.notices.insert(0, notice)
        return notice

    def publish_annexes(self, listed, content):
        """Every edition has the same blob ID, as at Eurex."""
        name = f"{listed:%Y_%m_%d}_eurex_d_kontraktspezifikationen_annexe_en.pdf"
        self.editions[:] = [File(1000, name, content, "Annexes to the Contract Specifications", listed)]

    def publish_list(self, content):
        self.product_list = File(2000, "productlist.csv", content)

    def announce(self, title, day, *lines, files=(), html=""):
        """A corporate action at the end of its list. `day` is a date, or as printed."""
        text = "".join(f"<p>{escape(line)}</p>" for line in lines) or "<p>The contracts will be adjusted.</p>"
        action = Action(next(self.ids), title, day, text + html, [self.file(file) for file in files])
        self.actions = [*(self.actions or ()), action]
        return action

    def settings(self, **changes):
        return EurexSettings(**{"base_url": self.url, "delay_seconds": 0, **changes})

    def watched_by(self, context, **changes):
        """A source that this site does not carry is switched off: the operator would hear of it."""
        carried = {"product_list": bool(self.product_list), "corporate_actions": self.actions is not None}
        sources = context.settings.sources.model_copy(update=carried)
        sections = {"eurex": self.settings(**changes), "sources": sources}
        return replace(context, settings=context.settings.model_copy(update=sections), reader=read_here)


@contextmanager
def running_site():
    site = FakeSite()
    with serving(site.answer) as site.url:
        yield site
