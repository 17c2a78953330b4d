"""What an event says of a notice, and above all which products it concerns.

A notice's title never names one, and its first text seldom does.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.drafts import Draft
from notifier.specs.values import shorten
from notifier.specs.vocabulary.companies import by_name
from notifier.specs.vocabulary.ids import ids_in_notice, isins_in_text
from notifier.specs.wording import abbreviated_list, long_date

_MOST_QUOTES = 6
_QUOTE_LENGTH = 300
_NEWS = {"result": "the result", "isins": "the ISINs", "products": "the products"}
_ABOUT_PRODUCTS = re.compile(r"product|produkt|option|future|contract|kontrakt", re.IGNORECASE)
_LABELLED = re.compile(
    r"(?i:product[- ]?(?:ids?|codes?)|products?|options?|futures?|contracts?)(?i: affected| concerned)?"
    r"(?: ?[:(] ?| )((?:[A-Z0-9]{1,4}\b(?: ?[,/|] ?| and | )?)+)"
)
_SHORT_LINE = 4
_MOST_CANDIDATES = 30


@dataclass(frozen=True)
class KnownProducts:
    names: Mapping[str, Sequence[str]]
    """By product ID, as the specs and the product list print them."""
    with_isin: Callable[[str], list[str]]
    shares: Mapping[str, str] = field(default_factory=dict)
    """By product ID, the ISIN of its underlying."""


@dataclass(frozen=True)
class Concerned:
    product_ids: list[str]
    by_name: bool = False
    candidates: Sequence[str] = ()
    """Those of a similar name or on the same share, and those of the other party to a deal."""


def concerned(notice: Notice, lines: Sequence[str], known: KnownProducts) -> Concerned:
    """The products of a notice: those that its `lines` and attachments name, or else those of its company."""
    named, similar = by_name(notice.company, known.names)
    related = list(dict.fromkeys([*similar, *_on_the_same_share([*named, *similar], known)]))
    of_the_company = {*named, *related}
    printed = [*notice.product_ids, *_labelled(lines)]
    in_text = dict.fromkeys([*printed, *_mentioned(lines, known, of_the_company), *_by_isin(notice, known)])
    theirs = _of_the_other_party(notice, known, {*of_the_company, *printed}) if named else []
    product_ids = [product_id for product_id in in_text if product_id not in theirs]
    if not product_ids:
        others = [product_id for product_id in related if product_id not in named]
        return Concerned(
            named, bool(named), [*others, *theirs] if len(others) <= _MOST_CANDIDATES else theirs
        )
    has_a_nameless_size = any(adjustment.product_id is None for adjustment in notice.result.adjustments)
    names_only_strangers = not printed and of_the_company.isdisjoint(product_ids)
    left_out = named if has_a_nameless_size or names_only_strangers else []
    return Concerned(
        product_ids,
        candidates=[product_id for product_id in (*left_out, *theirs) if product_id not in product_ids],
    )


def draft(notice: Notice, products: Concerned) -> Draft:
    """The draft of a notice's first event. It has no `changes`, because programs apply those to the specs."""
    always = {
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
    details = always | {key: value for key, value in where_they_apply.items() if value}
    return Draft(
        "corporate_action.published",
        name=notice.company,
        severity=notice.severity,
        details=details,
        day=notice.day,
    )


def news_note(differences: Sequence[str], earlier: Notice, notice: Notice) -> str:
    moved = f"the date ({_day(earlier)} → {_day(notice)})"
    return f"New in this update: {', '.join(_NEWS.get(part, moved) for part in differences)}."


def notes(notice: Notice, products: Concerned, unread_files: Sequence[str]) -> Iterator[str]:
    """The sentences of a notice's event that say what is unsure or unread, and what Eurex remarks."""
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
        yield f"It {may} concern {abbreviated_list(products.candidates)}."
    yield from _quotes("This does not agree with the R-factor, so check it on Eurex's page", result.misfits)
    yield from _quotes("This could not be read", result.unread)
    ordinary = [size for size in result.adjustments if "LEPO" not in (size.version or "")]
    if any(not (size.old and result.r_factor) for size in ordinary):
        yield "Where the R-factor or the old size is not printed, the new size could not be checked."
    yield from _quotes("Eurex writes", notice.remarks)
    if unread_files:
        files = abbreviated_list(unread_files)
        yield f"Attachments that could not be read, and may name further products: {files}."


def _on_the_same_share(product_ids: Iterable[str], known: KnownProducts) -> list[str]:
    """The list shortens one company's name in several ways, such as Volkswagen and VW."""
    shares = {known.shares[product_id] for product_id in product_ids if product_id in known.shares}
    on_those_shares = sorted(product_id for product_id, share in known.shares.items() if share in shares)
    return on_those_shares if len(on_those_shares) <= _MOST_CANDIDATES else []


def _of_the_other_party(notice: Notice, known: KnownProducts, of_the_company: set[str]) -> list[str]:
    """A notice gives the bidder's ISIN too, though the bidder's products are seldom touched."""
    groups = [known.with_isin(isin) for isin in _old_isins(notice)] if notice.has_another_party else []
    ours = {product_id for group in groups if not of_the_company.isdisjoint(group) for product_id in group}
    return sorted({product_id for group in groups for product_id in group} - ours)


def _labelled(lines: Iterable[str]) -> Iterator[str]:
    """Where only a product ID can stand, it need not be a known one."""
    for line in lines:
        yield from (one for listed in _LABELLED.findall(line) for one in ids_in_notice(listed))
        ids = ids_in_notice(line) if isins_in_text(line) else []
        if ids and line.startswith(f"{ids[0]} ") and len(line.split()[1]) in (1, 12):
            yield ids[0]  # A table's row: the ID, and then an ISIN or a cell's border.


def _mentioned(lines: Iterable[str], known: KnownProducts, of_the_company: set[str]) -> Iterator[str]:
    """Many IDs are words or other companies too, so a word counts only with a reason."""
    for line in lines:
        ids = ids_in_notice(line)
        is_short = len(line.split()) <= _SHORT_LINE + len(ids)
        is_listing = is_short or isins_in_text(line) or _ABOUT_PRODUCTS.search(line)
        yield from (one for one in ids if one in known.names and (is_listing or one in of_the_company))


def _by_isin(notice: Notice, known: KnownProducts) -> Iterator[str]:
    return (one for isin in _old_isins(notice) for one in known.with_isin(isin))


def _old_isins(notice: Notice) -> list[str]:
    """In a merger the new share is the buyer's, whose own products are not touched."""
    new = {change.new for change in notice.reference_changes} - {c.old for c in notice.reference_changes}
    return [isin for isin in notice.isins if isin not in new]


def _quotes(lead: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        quoted = " ".join(f"“{shorten(line, _QUOTE_LENGTH)}”" for line in lines[:_MOST_QUOTES])
        more = f" and {len(lines) - _MOST_QUOTES} more" if len(lines) > _MOST_QUOTES else ""
        yield f"{lead}: {quoted}{more}"


def _day(notice: Notice) -> str:
    if notice.day:
        return long_date(notice.day)
    return "to be announced" if notice.printed_day else "unknown"
