"""The command that holds a team's own table against the specs."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, date_option, open_context
from notifier.cli.output import print_json, print_table, say
from notifier.errors import InputError

if TYPE_CHECKING:
    from notifier.use_cases.check import Difference, Report

app = typer.Typer()
_DIFFERS = 3


@app.command(rich_help_panel="Specs")
def check(
    file: Annotated[Path, typer.Argument(help="Your product table: CSV or xlsx, keyed by ID or ISIN.")],
    as_of: Annotated[date | None, date_option("--as-of", "Default: today.")] = None,
    output: Annotated[
        Path | None, typer.Option(help="Also write the result to this .xlsx or .csv file.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Hold your own product table against the specs. Exits with 3 if anything differs, or will."""
    from notifier.reading.read import read_bytes
    from notifier.use_cases import check as checking

    if output and output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"--output: {output} must end in .xlsx or .csv.")
    data = read_bytes(file)
    if output and output.exists() and output.samefile(file):
        raise InputError(f"--output: {output} is the file that is checked.")
    with open_context() as context:
        report = checking.check(context, data, str(file), as_of)
    if output:
        _export(report, output, context.settings.web.public_url)
    if as_json:
        for difference in report.differences:
            print_json(difference.to_json())
    else:
        _print_differences(report)
    for caveat in report.caveats:
        say(caveat, stderr=as_json)
    if report.has_unnamed_products and not output:
        say("With --output FILE.xlsx, each unknown product gets a row.", stderr=as_json)
    if not as_json:
        _print_summary(report)
    raise typer.Exit(_DIFFERS if report.differences else 0)


def _export(report: "Report", output: Path, public_url: str | None) -> None:
    from notifier.use_cases.check.export import as_csv, as_workbook

    write = as_csv if output.suffix.lower() == ".csv" else as_workbook
    try:
        output.write_bytes(write(report, public_url))
    except OSError as error:
        raise InputError(f"--output: {output} cannot be written ({error.strerror}).") from None


def _print_differences(report: "Report") -> None:
    from notifier.specs.wording import long_date

    for section in report.sections:
        values = ("Field", "Yours", "Eurex") if section.has_values else ("Table",)
        headings = ("Product", *values, "Since" if section.is_now else "From", "In your file", "Evidence")
        title = f"{section.label} on {long_date(report.as_of)}" if section.is_now else section.label
        print_table(headings, (_row(one, section.has_values) for one in section.differences), title)
        say()


def _print_summary(report: "Report") -> None:
    """It comes last, where it is still on the screen after a long list."""
    if report.caveats:
        say()
    say((report.summary, "bold"))
    if report.by_field:
        say(report.by_field)


def _row(difference: "Difference", has_values: bool) -> list[str]:
    from notifier.specs.values import shorten

    product = " ".join(filter(None, (difference.product_id, shorten(difference.name or "", 30))))
    values = [difference.field_label, difference.yours, difference.eurex or "none"]
    day = "unknown" if difference.undated else difference.effective_date.isoformat()
    if difference.may_be_older:
        day += " or earlier"
    review = difference.review and f"Review {difference.review}"
    evidence = "\n".join(
        filter(None, (difference.evidence.text, difference.doubt, review, difference.remark))
    )
    return [product, *(values if has_values else [difference.table_label]), day, difference.place, evidence]
