"""Which products a notice concerns. Its title never names one, and its first text seldom does."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from notifier.specs.corporate_actions.notice import Notice
from notifier.specs.vocabulary.companies import by_name
from notifier.specs.vocabulary.ids import ids_in_notice, isins_in_text

_ABOUT_PRODUCTS = re.compile(r"product|produkt|option|future|contract|kontrakt", re.IGNORECASE)
_LABELLED = re.compile(
    r"(?i:product[- ]?(?:ids?|codes?)|products?|options?|futures?|contracts?)(?i: affected| concerned)?"
    r"(?: ?[:(] ?| )((?:[A-Z0-9]{1,4}\b(?: ?[,/|] ?| and | )?)+)"
)
_SHORT_LINE = 4
_MOST_CANDIDATES = 30


@dataclass(frozen=True)
class Known:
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


def concerned(notice: Notice, lines: Sequence[str], known: Known) -> Concerned:
    """The products of a notice: those that its `lines` and attachments name, or else those of its company."""
    named, similar = by_name(notice.company, known.names)
    related = list(dict.fromkeys([*similar, *_on_the_same_share([*named, *similar], known)]))
    of_the_company = {*named, *related}
    printed = [*notice.product_ids, *_labelled(lines)]
    in_text = dict.fromkeys([*printed, *_mentioned(lines, known, of_the_company), *_by_isin(notice, known)])
    theirs = _of_the_other_party(notice, known, {*of_the_company, *printed}) if named else []
    product_ids = [one for one in in_text if one not in theirs]
    if not product_ids:
        others = [one for one in related if one not in named]
        return Concerned(
            named, bool(named), [*others, *theirs] if len(others) <= _MOST_CANDIDATES else theirs
        )
    has_a_nameless_size = any(adjustment.product_id is None for adjustment in notice.result.adjustments)
    names_only_strangers = not printed and of_the_company.isdisjoint(product_ids)
    left_out = named if has_a_nameless_size or names_only_strangers else []
    return Concerned(product_ids, candidates=[one for one in (*left_out, *theirs) if one not in product_ids])


def _on_the_same_share(product_ids: Iterable[str], known: Known) -> list[str]:
    """The list shortens one company's name in several ways, such as Volkswagen and VW."""
    shares = {known.shares[one] for one in product_ids if one in known.shares}
    found = sorted(one for one, share in known.shares.items() if share in shares)
    return found if len(found) <= _MOST_CANDIDATES else []


def _of_the_other_party(notice: Notice, known: Known, own: set[str]) -> list[str]:
    """A notice gives the bidder's ISIN too, though the bidder's products are seldom touched."""
    groups = [known.with_isin(isin) for isin in _old_isins(notice)] if notice.has_another_party else []
    ours = {one for group in groups if not own.isdisjoint(group) for one in group}
    return sorted({one for group in groups for one in group} - ours)


def _labelled(lines: Iterable[str]) -> Iterator[str]:
    """Where only a product ID can stand, it need not be a known one."""
    for line in lines:
        yield from (one for listed in _LABELLED.findall(line) for one in ids_in_notice(listed))
        ids = ids_in_notice(line) if isins_in_text(line) else []
        if ids and line.startswith(f"{ids[0]} ") and len(line.split()[1]) in (1, 12):
            yield ids[0]  # A table's row: the ID, and then an ISIN or a cell's border.


def _mentioned(lines: Iterable[str], known: Known, of_the_company: set[str]) -> Iterator[str]:
    """Many IDs are words or other companies too, so a word counts only with a reason."""
    for line in lines:
        ids = ids_in_notice(line)
        is_short = len(line.split()) <= _SHORT_LINE + len(ids)
        is_listing = is_short or isins_in_text(line) or _ABOUT_PRODUCTS.search(line)
        yield from (one for one in ids if one in known.names and (is_listing or one in of_the_company))


def _by_isin(notice: Notice, known: Known) -> Iterator[str]:
    return (one for isin in _old_isins(notice) for one in known.with_isin(isin))


def _old_isins(notice: Notice) -> list[str]:
    """In a merger the new share is the buyer's, whose own products are not touched."""
    new = {change.new for change in notice.reference_changes} - {c.old for c in notice.reference_changes}
    return [isin for isin in notice.isins if isin not in new]
