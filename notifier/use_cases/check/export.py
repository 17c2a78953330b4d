"""A check's report as a spreadsheet."""

from collections.abc import Mapping

from notifier.reading.spreadsheet.writer import write_csv, write_workbook
from notifier.specs.tables import LISTED
from notifier.use_cases.check.report import STATUS_LABELS, Difference, Report, UnknownRow

_HEADINGS = (
    *("Status", "Product ID", "Name", "Table", "Field", "Yours", "Eurex", "Effective date", "In your file"),
    *("Evidence", "Link", "Remark", "Doubt"),
)


def as_csv(report: Report, public_url: str | None) -> bytes:
    """The report as CSV, with a byte-order mark, without which Excel misreads the accents in names."""
    return write_csv(_rows(report, public_url)).encode("utf-8-sig")


def as_workbook(report: Report, public_url: str | None) -> bytes:
    return write_workbook(_rows(report, public_url), f"Check of {report.as_of}")


def _rows(report: Report, public_url: str | None) -> list[list[str]]:
    """What was not checked is in it too, since the sheet is passed on without the page."""
    rows = [
        *(_of_difference(difference, public_url) for difference in report.differences),
        *({"Status": "Note", "Remark": caveat[:30_000]} for caveat in report.caveats),
        *map(_of_unknown, report.unknown_rows),
    ]
    return [list(_HEADINGS), *([row.get(heading) or "" for heading in _HEADINGS] for row in rows)]


def _of_difference(difference: Difference, public_url: str | None) -> Mapping[str, str | None]:
    evidence = difference.evidence
    is_delisting = difference.field == LISTED and difference.eurex is None
    return {
        "Status": STATUS_LABELS[difference.status],
        "Product ID": difference.product_id,
        "Name": difference.name,
        "Table": difference.table,
        "Field": difference.field,
        "Yours": difference.yours,
        "Eurex": "no" if is_delisting else difference.eurex,
        "Effective date": None if difference.undated else difference.effective_date.isoformat(),
        "In your file": difference.place,
        "Evidence": evidence.text,
        "Link": f"{public_url}/events/{evidence.event}" if public_url and evidence.event else evidence.url,
        "Remark": difference.remark,
        "Doubt": difference.doubt,
    }


def _of_unknown(row: UnknownRow) -> Mapping[str, str | None]:
    return {
        "Status": "Note",
        "Product ID": row.key,
        "Name": row.name,
        "In your file": row.place,
        "Remark": f"Product not known ({row.kind})." if row.kind else "Product not known.",
    }
