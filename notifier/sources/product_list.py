"""The product list: what Eurex's systems hold today."""

from collections.abc import Iterator
from datetime import timedelta

from notifier.ingest.product_list import take_list
from notifier.ingest.product_list.columns import Layout, content_of
from notifier.ingest.product_list.oddities import unread_note
from notifier.reading.spreadsheet.daily_list import read_daily_list
from notifier.sources.checking import REPORT_IT, Finding, Visit
from notifier.sources.engine.run import PollRun, log
from notifier.sources.engine.source import SiteSource
from notifier.specs.origin import Origin
from notifier.specs.product_list.table import PRODUCT_LIST as TABLE
from notifier.specs.wording import abbreviated_list, field_label


def _look(run: PollRun) -> None:
    """Hands the list to `take_list`, also when it is unchanged: that is what makes a change overdue."""
    run.progress("Reading the product list")
    link = run.site.product_list_link()
    data = run.site.fetch(link.path)
    origin = Origin(link.name, run.site.url(link.path), title="Eurex's product list")
    taken = take_list(run.context, data, origin)
    run.result.events += taken.events
    if taken.outcome in ("stale", "refused"):
        log.warning("The product list was not taken. %s", taken.note)
    elif taken.outcome != "unchanged":
        log.info("Read the product list: %d products. %s", taken.products, taken.note)


def _check(visit: Visit) -> Iterator[Finding]:
    """One finding: whether every column of today's list is understood."""
    link = visit.site.product_list_link()
    product_list = content_of(read_daily_list(visit.download(link), link.name), {}, Layout())
    lacking = [field_label(field) for field in TABLE.fields if field not in product_list.layout.fields]
    flaws = [
        unread_note(product_list.layout),
        f"No column gives {abbreviated_list(lacking)}." if lacking else "",
    ]
    detail = " ".join(filter(None, [f"{link.name}: {len(product_list.products):,} products.", *flaws]))
    if any(flaws):
        yield Finding("Product list", "warning", detail, REPORT_IT)
    else:
        yield Finding("Product list", "ok", detail)


PRODUCT_LIST = SiteSource(
    name="product_list",
    label="The product list",
    interval=lambda settings: timedelta(hours=settings.eurex.recheck_hours),
    look=_look,
    check=_check,
)
