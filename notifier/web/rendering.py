"""Templates to answers. Every value is escaped, and no template marks one as safe."""

import hashlib
import hmac
import re
from functools import cache, partial
from typing import Any
from urllib.parse import quote, urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from notifier import __version__
from notifier.specs import wording
from notifier.specs.overlaps import distinct_changes
from notifier.specs.product_list.table import ALL_TABLES
from notifier.specs.record import words
from notifier.use_cases import reviews
from notifier.web import display, listing, tiles
from notifier.web.app_state import state_of

COOKIE = "notifier_login"
# Browsers read "//host" and "/\host" as another site, and drop tabs and line breaks first.
_OWN_PAGE = re.compile(r"/(?![/\\])[!-~]*")


def page(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    open_reviews = reviews.count_open(state_of(request).context)
    return bare_page(request, template, status, open_reviews=open_reviews, **values)


def bare_page(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """Asks nothing of the database, which may be what has failed."""
    state = state_of(request)
    caller = getattr(request.state, "caller", None)
    shared = {
        "url": partial(address, state.prefix),
        "path": request.scope["path"],
        "here_with_query": asked_for(request),
        "logged_in": caller is not None,
        "may_write": caller is not None and caller.may_write,
        "csrf": csrf_token(request),
        "today": state.context.today(),
        "done": request.query_params.get("done"),
        "open_reviews": 0,
        "error": None,
    }
    return HTMLResponse(_templates().get_template(template).render(shared | values), status)


def redirect(request: Request, path: str, **query: Any) -> RedirectResponse:
    return RedirectResponse(address(state_of(request).prefix, path, **query), 303)


def asked_for(request: Request) -> str:
    query = request.scope["query_string"].decode("latin-1")
    return quote(request.scope["path"]) + (f"?{query}" if query else "")


def back_to(request: Request, wanted: str | None, otherwise: str = "/") -> RedirectResponse:
    """To the page that a form names, if that is one of ours."""
    path = wanted if wanted and _OWN_PAGE.fullmatch(wanted) else quote(otherwise)
    return RedirectResponse(state_of(request).prefix + path, 303)


def address(prefix: str, path: str, **query: Any) -> str:
    given = urlencode({name: value for name, value in query.items() if value}, doseq=True)
    return prefix + quote(path) + (f"?{given}" if given else "")


def csrf_token(request: Request) -> str:
    """Only who has the cookie can work it out, and it does not give the cookie away."""
    return hmac.new(request.cookies.get(COOKIE, "").encode(), b"csrf", hashlib.sha256).hexdigest()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("notifier.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals.update(
        wording=wording,
        record_words=words,
        display=display,
        table_rows=listing.rows,
        chip_label=tiles.label,
        distinct_changes=distinct_changes,
        TABLES=ALL_TABLES,
        version=__version__,
    )
    templates.filters.update(
        day=wording.long_date,
        short_day=display.short_day,
        moment=display.moment,
        sentence=display.sentence,
        count=display.count,
    )
    return templates
