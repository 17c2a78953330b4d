"""A check's report as a spreadsheet."""

from notifier.reading.spreadsheet.writer import write_csv, write_workbook
from notifier.specs.tables import LISTED
from notifier.use_cases.check.report import STATUS_LABELS, Difference, Report

_HEADINGS = (
    *("Status", "Product ID", "Name", "Table", "Field", "Yours", "Eurex", "Effective date", "In your file"),
    *("Evidence", "Link", "Remark"),
)


def as_csv(report: Report, public_url: str | None) -> bytes:
    """The report as CSV, with a byte-order mark, without which Excel misreads the accents in names."""
    return write_csv(_rows(report, public_url)).encode("utf-8-sig")


def as_workbook(report: Report, public_url: str | None) -> bytes:
    return write_workbook(_rows(report, public_url), f"Check of {report.as_of}")


def _rows(report: Report, public_url: str | None) -> list[list[str]]:
    """What was not checked is in it too, since the sheet is passed on without the page."""
    caveats = (["Note", *[""] * (len(_HEADINGS) - 2), caveat[:30_000]] for caveat in report.caveats)
    return [list(_HEADINGS), *(_row(one, public_url) for one in report.differences), *caveats]


def _row(difference: Difference, public_url: str | None) -> list[str]:
    evidence = difference.evidence
    link = f"{public_url}/events/{evidence.event}" if public_url and evidence.event else evidence.url
    cells = (
        *(
            STATUS_LABELS[difference.status],
            difference.product_id,
            difference.name,
            difference.table,
            difference.field,
            difference.yours,
        ),
        *(
            "no" if difference.field == LISTED else difference.eurex,
            difference.effective_date.isoformat(),
            difference.place,
        ),
        *(evidence.text, link, difference.remark),
    )
    return [cell or "" for cell in cells]
