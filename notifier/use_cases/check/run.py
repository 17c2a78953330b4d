"""One check, from the file's bytes to the report."""

from datetime import date

from sqlmodel import Session

from notifier.context import Context
from notifier.errors import InputError
from notifier.specs.values import text_key
from notifier.store.records import records
from notifier.use_cases.check.comparison import Comparison, compare
from notifier.use_cases.check.differences import differences_of
from notifier.use_cases.check.matching import comparisons_of
from notifier.use_cases.check.notes import notes_on
from notifier.use_cases.check.products import Products
from notifier.use_cases.check.report import Report, UnknownRow
from notifier.use_cases.check.table import Row, read_table

_NO_LIST = (
    "No product list is stored for that day. Without it, ISINs and most index, bond and currency products "
    "are unknown. `notifier poll` fetches it."
)


def check(context: Context, data: bytes, name: str, as_of: date | None = None) -> Report:
    """What differs on that day, by default today, and what will later. Raises `InputError`."""
    day = as_of or context.today()
    with context.database.read() as session:
        products = Products(records(session, day))
        table = read_table(data, name, products)
        compared = [(row, _comparisons(session, row, products, day)) for row in table.rows]
        known = [comparisons for _, comparisons in compared if comparisons]
        differences = differences_of(session, [comparison for of_row in known for comparison in of_row])
    unknown = [_unknown(row) for row, comparisons in compared if not comparisons]
    if not known:
        raise InputError(
            f"{name}: none of its products is known, such as {unknown[0].key}. The specs come from "
            "`notifier poll` or `notifier import-specs`, and ISINs from Eurex's product list."
        )
    differences.sort(key=lambda difference: (difference.rank, max(difference.effective_date, day)))
    notes = notes_on(table, known)
    if len(unknown) > len(known) and not products.has_list:
        notes.insert(0, _NO_LIST)
    return Report(day, len(known), differences, table.columns, table.unknown_columns, unknown, notes)


def _comparisons(session: Session, row: Row, products: Products, day: date) -> list[Comparison]:
    if row.is_product_class:
        classes = records(session, day, [text_key(row.cells["name"])])
        return [compare(row, record) for record in classes if record.product_id is None]
    return comparisons_of(row, products)


def _unknown(row: Row) -> UnknownRow:
    """Of several words for its kind, the longest says most."""
    return UnknownRow(row.key, row.cells.get("name"), max(row.kinds, key=len, default=None), row.place)
