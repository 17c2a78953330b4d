"""A running server with clients, and data that fills every page."""

import copy
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from functools import cache
from hashlib import sha256
from types import SimpleNamespace

import httpx
from bs4 import BeautifulSoup

from notifier.ingest import ingest
from notifier.reading.read import read_document
from notifier.settings.web import WebSettings
from notifier.specs.origin import Origin
from notifier.store import access
from notifier.web.server import WebServer
from tests.support.desk import FILLERS, NEXT_YEAR, futures
from tests.support.pdfs import amendment, consolidated, inserted, row, struck

TOKEN = "the-token-of-these-tests"
HTML = {"Accept": "text/html"}


class Web:
    def __init__(self, context, stack):
        self.context, self._stack, self.wakes = context, stack, []
        self.server = WebServer(context, wake=lambda: self.wakes.append(True))
        self.server.start()
        stack.callback(self.server.stop)
        self.url = self.server.url
        self.api = self.client(TOKEN, "/api/v1")
        self.pages = self.client(TOKEN, headers=HTML)
        self.stranger = self.client()

    def client(self, token=None, path="", headers=None):
        headers = (headers or {}) | ({"Authorization": f"Bearer {token}"} if token else {})
        client = httpx.Client(
            base_url=self.url + path, headers=headers, timeout=60, trust_env=False, verify=False
        )
        return self._stack.enter_context(client)

    def logged_in(self, token=TOKEN):
        client = self.client(headers=HTML)
        assert client.post("/login", data={"token": token}).status_code == 303
        return client

    def token(self, kind):
        with self.context.database.write() as session:
            return access.create(session, kind, "Test", self.context.clock())

    def page(self, path, **parameters):
        return parsed(self.pages.get(path, params=parameters or None))

    def events(self, **parameters):
        return self.api.get("/events", params=parameters).raise_for_status().json()["events"]


@contextmanager
def serving(context, **web):
    settings = context.settings.model_copy(update={"web": WebSettings(**{"port": 0, "token": TOKEN} | web)})
    with ExitStack() as stack:
        yield Web(replace(context, settings=settings), stack)


def parsed(response, status=200):
    assert response.status_code == status, response.text
    return BeautifulSoup(response.text, "lxml")


def words(element):
    return " ".join(element.get_text(" ").split())


def texts(page, selector):
    return [words(element) for element in page.select(selector)]


def fill(context, name="Air France-KLM"):
    """A baseline, a past and a pending amendment, a retraction and an open review."""
    _, past, first, _, glued = (ingest(context, *copy.deepcopy(one)).events for one in _documents(name))
    by_product = {event.data.product_id: event for event in first}
    return SimpleNamespace(
        past=past[0],
        pending=by_product["AFRG"],
        retracted=by_product["FILA"],
        clause=next(event for event in first if event.type == "clause.changed"),
        review=next(event for event in glued if event.data.product_id == "GLUE"),
    )


@cache
def _documents(name):
    listed = [
        row("AFRG", name=name),
        row("ROG1/2/4/5"),
        row("GONE"),
        row("GLUE", min_block_tes="20"),
        *FILLERS,
    ]
    changed = row("AFRG", name=name, contract_size="10", min_block_tes="[-50-]{+75+}")
    rows = [changed, inserted(row("NEWF")), struck(row("GONE"))]
    clause = ("1.6.4 Close of Trading", "Trading in AFRG ends at [-17:30-]{+17:45+} CET.")
    mistaken = amendment(*clause, futures(*rows, row("FILA", tick_size="[-0.01-]{+0.05+}")), as_of=NEXT_YEAR)
    glued = amendment(futures(row("GLUE", min_block_tes="5075")), as_of=date(2027, 2, 1), marks=False)
    published = [
        (consolidated(futures(*listed)), None, None),
        (amendment(futures(row("AFRG", name=name, contract_size="[-100-]{+10+}"))), "003/25", None),
        (mistaken, "105/26", None),
        (amendment(*clause, futures(*rows), as_of=NEXT_YEAR), "105/26", sha256(mistaken).hexdigest()),
        (glued, "106/26", None),
    ]
    return [
        (data, Origin("test.pdf", circular=circular, replaces=replaces), read_document(data, "test.pdf"))
        for data, circular, replaces in published
    ]
