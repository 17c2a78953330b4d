"""A product's record on one day, read off its course."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from notifier.specs.product_list.table import ALL_FIELDS, ALL_TABLES, ISIN_FIELDS, PRODUCT_LIST
from notifier.specs.record import remarks
from notifier.specs.record.course import Course
from notifier.specs.record.doubts import UNDATED, Doubt, certainty_of, worst
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.record.model import Certainty, Evidence, Pending, Record, Term
from notifier.specs.record.notices import ProductNotice
from notifier.specs.record.outlook import Outlook
from notifier.specs.record.verdicts import CONFIRMED, CONTRADICTED, OVERDUE, Claim
from notifier.specs.tables import LISTED
from notifier.specs.values import same_value
from notifier.specs.wording import long_date

_BASELINE, _CONFIRMED = Certainty("baseline"), Certainty("confirmed")
_FIELD_ORDER = {
    field: place for place, field in enumerate(dict.fromkeys((LISTED, "product_id", *ALL_FIELDS)))
}


def record(course: Course, day: date, outlook: Outlook) -> Record:
    """The product's terms on that day, with what is pending and what else a reader must know."""
    sheet = _Sheet(course, day, outlook)
    for field in sorted(course.history, key=_place):
        sheet.add_field(field)
    sheet.add_notices()
    for doubt in outlook.doubts_about(course):
        sheet.add_doubt(doubt)
    return sheet.finish()


class _Sheet:
    """A record while it is filled in. `listed` and `product_id` are among its terms until the end."""

    def __init__(self, course: Course, day: date, outlook: Outlook) -> None:
        self._course, self._day, self._outlook = course, day, outlook
        self._list_row = course.list_row(day)
        self._terms: dict[str, Term] = {}
        self._pending: list[Pending] = []
        self._open_reviews: list[Certainty] = []
        self._remarks = remarks.about_listing(course, self._list_row, day)

    def add_field(self, field: str) -> None:
        assignments = self._course.history[field]
        first, count = assignments[0], len(assignments)
        is_only_in_the_list = count == 1 and first.cause is Cause.BASELINE and first.is_from_the_list
        if is_only_in_the_list and first.value and first.day <= self._day:  # As most fields are.
            self._terms[field] = Term(first.value, first.day, _BASELINE, first.evidence)
            return
        while count and assignments[count - 1].day > self._day:
            count -= 1
        if count < len(assignments):
            self._pending += self._coming(field, assignments, count)
        if count and (value := _shown(field, assignments[count - 1].value)):
            self._add_term(field, value, _unbroken_run(field, assignments, count))

    def add_notices(self) -> None:
        for notice in self._outlook.notices_about(self._course):
            values = {field: term.value for field, term in self._terms.items()}
            self._pending += notice.pending(self._course.history, values, self._day)
            if remark := notice.remark(self._day):
                self._remarks.append(remark)
            has_taken_effect = notice.day is None or notice.day <= self._day
            if has_taken_effect and (size := self._terms.get("contract_size")):
                sizes = (*size.also, *notice.adjusted_sizes(), *self._standard_sizes(size, notice))
                also = dict.fromkeys(other for other in sizes if other != size.value)
                self._terms["contract_size"] = size._replace(also=tuple(also))

    def add_doubt(self, doubt: Doubt) -> None:
        """An open review makes a change pending, or puts a term in doubt once its day has come."""
        if not doubt.fields:
            self._remarks.append(doubt.text)
            self._open_reviews.append(doubt.certainty)
        for field, proposed in doubt.fields.items():
            term = self._terms.get(field)
            if self._has_changed_after(field, doubt.day):
                continue
            is_due = doubt.day <= self._day
            if term and is_due:
                self._terms[field] = term._replace(certainty=worst((term.certainty, doubt.certainty)))
            if not term or not is_due or proposed not in (None, term.value):
                day = None if doubt.is_undated else doubt.day
                evidence = Evidence(None, doubt.ingestion, doubt.circular, doubt.review)
                old = term.value if term else None
                self._pending.append(Pending(field, old, proposed, day, doubt.certainty, evidence))

    def finish(self) -> Record:
        course, day, terms = self._course, self._day, self._terms
        listing, naming = terms.pop(LISTED, None), terms.pop("product_id", None)
        is_listed = listing is not None and listing.value == "yes"
        rows = course.rows_on(day) if is_listed else course.tracks
        tables = {row.table for row in rows}
        return Record(
            product_id=course.id_on(day) if course.has_ids else None,
            name=terms["name"].value if "name" in terms else _first_name(course),
            listed=is_listed,
            as_of=day,
            terms=terms,
            pending=sorted(self._pending, key=lambda change: change.effective_date or date.max),
            remarks=list(dict.fromkeys(self._remarks)),
            listing=listing,
            naming=naming if course.has_ids else None,
            former_ids=self._former(("product_id",)) if course.has_ids else (),
            former_names=self._former(("name",)),
            former_isins={isin: field for field in reversed(ISIN_FIELDS) for isin in self._former((field,))},
            open_reviews=self._open_reviews,
            tables=[table for table in ALL_TABLES if table in tables],
            list_row=self._list_row,
        )

    def _standard_sizes(self, size: Term, notice: ProductNotice) -> list[str]:
        """Where the list has moved to a size that a notice calls adjusted, the one of new contracts."""
        if size.evidence.table != PRODUCT_LIST.key or not notice.only_adjusts_to(size.value):
            return []
        earlier = [held for held in self._course.history["contract_size"] if held.day <= self._day]
        standard = [held for held in earlier if held.cause is not Cause.MOVE] or earlier[:1]
        return [held.value for held in standard[-1:] if held.value]

    def _add_term(self, field: str, value: str, run: Sequence[Assignment]) -> None:
        first, source = run[0], _source(run)
        since: date | None = first.day
        certainty = self._certainty(source, is_in_list=any(held.cause is Cause.MOVE for held in run))
        if source.cause is Cause.MOVE and (claim := self._contradicted_by(source, field)):
            certainty = worst((certainty, self._against(claim)))
        if first.is_undated:
            since = _shown_since(first, self._day)
            certainty = certainty if since else worst((certainty, UNDATED))
        also: tuple[str, ...] = ()
        if field not in (LISTED, "product_id"):
            remark = remarks.about_term(field, source, self._course, self._list_row, self._day)
            if remark:
                self._remarks.append(remark.text)
                also = (remark.also,) if remark.also else ()
        self._terms[field] = Term(value, since, certainty, source.evidence, also)

    def _coming(self, field: str, assignments: Sequence[Assignment], start: int) -> Iterator[Pending]:
        """The rule book's later changes of a field. The list announces none."""
        for place in range(start, len(assignments)):
            change, before = assignments[place], assignments[place - 1] if place else None
            is_held_already = before is not None and same_value(field, before.value, change.value)
            is_first_named = change.old is None and (before is None or is_held_already)
            if change.cause is not Cause.STEP or (is_first_named and field in ("product_id", "name")):
                continue
            if is_held_already and before and before.cause is Cause.STEP:
                continue  # Another table says the same.
            old = change.old if before is None or is_held_already else before.value
            day = None if change.is_undated else change.day
            certainty = self._certainty(change, is_in_list=False)
            yield Pending(
                field, _shown(field, old), _shown(field, change.value), day, certainty, change.evidence
            )

    def _certainty(self, source: Assignment, *, is_in_list: bool) -> Certainty:
        evidence = source.evidence
        if source.cause is Cause.BASELINE:
            return _BASELINE
        if source.cause is Cause.MOVE:
            return _CONFIRMED if evidence.event else self._outlook.floods.get(evidence.ingestion, _BASELINE)
        if not evidence.event and not evidence.circular and not source.is_undated:
            return _BASELINE
        verdict = source.claim.state if source.claim else None
        is_disputed = verdict in (CONTRADICTED, OVERDUE)
        if is_in_list and not is_disputed:
            verdict = CONFIRMED
        certainty = certainty_of(evidence.event, verdict, source.is_undated, self._outlook.doubts_by_event)
        if is_disputed and not certainty.review:
            return certainty._replace(review=self._outlook.disputes.get(evidence.event or ""))
        return certainty

    def _contradicted_by(self, move: Assignment, field: str) -> Claim | None:
        """An amendment that came only after the list had told another value, and is still contradicted."""
        for claim in self._course.claims:
            is_contradicted = claim.state == CONTRADICTED and claim.judged_on == move.day
            if is_contradicted and claim.field == field and claim.due <= self._day:
                return claim
        return None

    def _against(self, claim: Claim) -> Certainty:
        doubt = f"An amendment has {claim.new or 'no value'} from {long_date(claim.due)}."
        return Certainty("disputed", doubt, self._outlook.disputes.get(claim.event))

    def _has_changed_after(self, field: str, day: date) -> bool:
        later = (held for held in self._course.history.get(field, ()) if day < held.day <= self._day)
        return any(held.cause is Cause.STEP for held in later)

    def _former(self, fields: Iterable[str]) -> list[str]:
        """The values that these fields have had and lost, oldest first."""
        former: dict[str, None] = {}
        for field in fields:
            values = [held.value for held in self._course.history.get(field, ()) if held.day <= self._day]
            former |= dict.fromkeys(value for value in values if value and value != values[-1])
        return list(former)


def _unbroken_run(field: str, assignments: Sequence[Assignment], count: int) -> Sequence[Assignment]:
    """Of the first `count` assignments, the last ones that all have the same value."""
    start = count - 1
    while start and same_value(field, assignments[start - 1].value, assignments[count - 1].value):
        start -= 1
    run = assignments[start:count]
    # A row that is first known by a change has its new value twice on that day.
    is_entered_with_it = len(run) > 1 and run[0].cause is Cause.BASELINE and run[0].day == run[1].day
    return run[1:] if is_entered_with_it and run[1].cause is Cause.STEP else run


def _source(run: Sequence[Assignment]) -> Assignment:
    """The rule book's change that gave a value, else the list's, else the best baseline."""
    if len(run) > 1:
        for cause in (Cause.STEP, Cause.MOVE):
            if changes := [held for held in run if held.cause is cause]:
                return changes[0]
    return run[-1]


def _shown_since(undated: Assignment, day: date) -> date | None:
    """A change of unknown date holds from the day on which the list first shows it."""
    claim = undated.claim
    shown = claim.judged_on if claim and claim.state == CONFIRMED else None
    return shown if shown and shown <= day else None


def _shown(field: str, value: str | None) -> str | None:
    return (value or "no") if field == LISTED else value


def _first_name(course: Course) -> str | None:
    return next((held.value for held in course.history.get("name", ()) if held.value), None)


def _place(field: str) -> int:
    return _FIELD_ORDER.get(field, len(_FIELD_ORDER))
