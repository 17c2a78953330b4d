"""What an event says of a notice."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.corporate_actions.products import Concerned
from notifier.specs.enumerations import some
from notifier.specs.values import shorten
from notifier.specs.wording import long_date

_MOST_QUOTES = 6
_QUOTE_LENGTH = 300
_NEWS = {"result": "the result", "isins": "the ISINs", "products": "the products"}


def details(notice: Notice, products: Concerned, today: date) -> dict[str, Any]:
    """Fields of `EventData`. It has no `changes`, because programs apply those to the specs."""
    always = {
        "name": notice.company,
        "effective_date": notice.day or today,
        "severity": notice.severity,
        "measures": notice.measures,
        "product_ids": products.product_ids,
        "r_factor": notice.result.r_factor,
        "adjustments": notice.result.adjustments,
    }
    where_they_apply = {
        "undated": notice.day is None,
        "called_off": notice.is_called_off,
        "by_name": products.by_name,
        "candidates": products.candidates and {"product_id": list(products.candidates)},
        "not_adjusted": notice.result.not_adjusted,
        "standard_size": notice.standard_size,
        "reference_changes": notice.reference_changes,
        "text": "\n".join([*notice.result.misfits, *notice.result.unread]),
    }
    return always | {key: value for key, value in where_they_apply.items() if value}


def news_note(differences: Sequence[str], earlier: Notice, notice: Notice) -> str:
    moved = f"the date ({_day(earlier)} → {_day(notice)})"
    return f"New in this update: {', '.join(_NEWS.get(part, moved) for part in differences)}."


def notes(notice: Notice, products: Concerned, unread_files: Sequence[str]) -> Iterator[str]:
    result = notice.result
    if notice.day is None:
        yield (
            f"Eurex gives the date as “{notice.printed_day}”."
            if notice.printed_day
            else "Its date is unknown."
        )
    if products.by_name:
        yield "The notice names no product of the company, so its name was used."
    elif not products.product_ids:
        yield "The notice names no product, and none is stored under the company's name."
    if products.candidates:
        may = "may also" if products.product_ids else "may"
        yield f"It {may} concern {some(products.candidates)}."
    yield from _quotes("This does not agree with the R-factor, so check it on Eurex's page", result.misfits)
    yield from _quotes("This could not be read", result.unread)
    ordinary = [one for one in result.adjustments if "LEPO" not in (one.version or "")]
    if any(not (one.old and result.r_factor) for one in ordinary):
        yield "Where the R-factor or the old size is not printed, the new size could not be checked."
    yield from _quotes("Eurex writes", notice.remarks)
    if unread_files:
        yield f"Attachments that could not be read, and may name further products: {some(unread_files)}."


def _quotes(lead: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        quoted = " ".join(f"“{shorten(line, _QUOTE_LENGTH)}”" for line in lines[:_MOST_QUOTES])
        more = f" and {len(lines) - _MOST_QUOTES} more" if len(lines) > _MOST_QUOTES else ""
        yield f"{lead}: {quoted}{more}"


def _day(notice: Notice) -> str:
    if notice.day:
        return long_date(notice.day)
    return "to be announced" if notice.printed_day else "unknown"
