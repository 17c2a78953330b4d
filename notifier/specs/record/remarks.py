"""Where the rule book and the product list differ about a term, and whether a team may have either."""

from datetime import date, timedelta
from typing import NamedTuple

from notifier.specs.product_list.table import PRODUCT_LIST, Values
from notifier.specs.record import list_forms
from notifier.specs.record.course import Course
from notifier.specs.record.history import Assignment, Cause
from notifier.specs.record.verdicts import CONTRADICTED, eve
from notifier.specs.tables import SUMMER
from notifier.specs.values import same_value
from notifier.specs.wording import field_label, long_date


class Remark(NamedTuple):
    text: str
    also: str | None = None
    """A value that is as right as the term's. Never an outdated one, nor one that is still to come."""


def about_term(field: str, source: Assignment, course: Course, list_row: Values, day: date) -> Remark | None:
    """What the other account says of a term, if that differs. `source` has given the term its value."""
    if not source.is_from_the_list:
        return _list_differs(field, source, course, list_row, day)
    if source.cause is Cause.MOVE:
        return _rule_book_differs(field, source, course, day)
    return None


def about_listing(course: Course, list_row: Values, day: date) -> list[str]:
    """What else a reader of the list's row must know."""
    remarks = []
    if course.missing_since and course.missing_since <= day:
        remarks.append(
            f"Eurex's product list of {long_date(course.missing_since)} lacks it. "
            "That counts as a delisting if the next trading day's list lacks it too."
        )
    if list_forms.has_system_size(list_row):
        remarks.append("The contract size of 1 in Eurex's product list is a system value.")
    return remarks


def _list_differs(field: str, source: Assignment, course: Course, row: Values, day: date) -> Remark | None:
    column = list_forms.column_of(field, source.evidence.table, row, (source.value,))
    listed = row.get(column or "")
    if not column or listed is None or field.endswith(SUMMER):
        return None
    if same_value(field, listed, list_forms.as_listed(field, source.value)):
        return None
    label = field_label(column)
    if list_forms.is_adjusted(field, listed):
        return Remark(f"Eurex's product list has the adjusted {label} {listed}.", listed)
    text = f"Eurex's product list has the {label} {listed}."
    if list_forms.is_same(field, listed, source.value, row):
        return Remark(text, listed)
    if _is_ahead(field, course, day):
        return Remark(f"Eurex's product list already has the {label} {listed}.")
    if source.claim and source.claim.state == CONTRADICTED:
        return Remark(text)
    if _is_behind(field, column, source, course, row):
        return Remark(f"Eurex's product list still has the {label} {listed}.")
    return Remark(text, listed)


def _is_ahead(field: str, course: Course, day: date) -> bool:
    """Whether the list has moved on the eve of a change."""
    claims = (claim for claim in course.claims if claim.field == field)
    return any(claim.judged_on and claim.judged_on <= day < claim.due for claim in claims)


def _is_behind(field: str, column: str, source: Assignment, course: Course, row: Values) -> bool:
    """Whether the list has not followed the rule book's last change."""
    if source.cause is not Cause.STEP or source.old is None:
        return False
    has_the_old_value = list_forms.is_same(field, row[column], source.old, row)
    earlier_row = course.list_row(eve(source.day) - timedelta(days=1))
    return has_the_old_value or earlier_row.get(column) == row[column]


def _rule_book_differs(field: str, source: Assignment, course: Course, day: date) -> Remark | None:
    if list_forms.is_adjusted(field, source.value):
        earlier = (held.value for held in reversed(course.history[field]) if held.day <= day)
        standard = next((size for size in earlier if size and not list_forms.is_adjusted(field, size)), None)
        text = f"The {field_label(field)} is an adjusted one. The standard is {standard}."
        return Remark(text, standard) if standard else None
    rows = [row for row in course.rows_on(day) if row.table != PRODUCT_LIST.key and field in row.values]
    if not rows:
        return None
    printed, list_row = rows[0].values[field], course.list_row(day)
    text = f"The rule book has the {field_label(field)} {printed}."
    if same_value(field, printed, source.value):
        return None
    is_another_form = list_forms.is_same(field, source.value, printed, list_row)
    return Remark(text, printed if is_another_form or field == "name" else None)
