"""What the demo's site publishes. The dates follow today's, so that something is always upcoming."""

from datetime import date, timedelta
from importlib.resources import files

from notifier.demo.local_site import LocalSite
from notifier.demo.pages import Action, DemoCircular, File
from notifier.demo.product_lists import list_file, listed
from notifier.specs.trading_days import trading_days_on
from notifier.specs.wording import long_date


def opening_site(today: date) -> LocalSite:
    """The Annexes, the product list, a newsflash and a circular that changes nothing."""
    edition = today - timedelta(days=21)
    name = f"{edition:%Y_%m_%d}_kontraktspezifikationen_annexe_en.pdf"
    annexes = File(100, name, _pdf("annexes"), "Annexes to the Contract Specifications", edition)
    notices = [
        DemoCircular(7002, None, "Readiness Newsflash: Simulation calendar", today - timedelta(days=3)),
        DemoCircular(7001, f"104/{today.year}", "Disaster recovery test", today - timedelta(days=8)),
    ]
    return LocalSite(notices, editions=[annexes], product_list=product_list(dax_tick="0.5"), actions=[])


def redline_circular(today: date) -> DemoCircular:
    html = _text(
        _start_of_week_after(today + timedelta(days=1)),
        "Introduction of two Equity Options pursuant to Annex B",
        "Cancellation of admission to trading for one Single Stock Future pursuant to Annex A",
        "Further changes pursuant to Attachment 2",
    )
    attachments = [
        File(101, "circular_105_attach1.pdf", _pdf("unrelated"), "Attachment 1"),
        File(102, "circular_105_attach2.pdf", _pdf("redline"), "Attachment 2"),
    ]
    title = "Equity Derivatives: New options, a cancellation and other changes"
    return DemoCircular(7003, f"105/{today.year}", title, today, html, attachments)


def marks_lost_circular(today: date) -> DemoCircular:
    html = _text(_start_of_week_after(today + timedelta(days=15)), "New block sizes pursuant to Annex B")
    attachment = File(103, "circular_106_attach.pdf", _pdf("marks-lost"))
    return DemoCircular(
        7004, f"106/{today.year}", "Equity Options: Minimum block trade sizes", today, html, [attachment]
    )


def index_tick_circular(today: date) -> DemoCircular:
    html = _text(today, "A new minimum price change for DAX® Futures")
    attachment = File(104, "circular_107_attach.pdf", _pdf("index-tick"))
    return DemoCircular(
        7005, f"107/{today.year}", "Equity Index Derivatives: Tick size", today, html, [attachment]
    )


def corporate_action(today: date) -> Action:
    result = (
        "This notice is invented for the demo.",
        "R-Factor: 0,95238095",
        "Adjusted contract size AFRG 100.0000 --&gt; 105,0000",
        "Adjusted settlement price",
        "AFRG MAR27: 10.5000 --&gt; 10.0000",
    )
    html = "".join(f"<p>{line}</p>" for line in result)
    return Action(7010, "Air France-KLM SA: Issue of bonus shares", _start_of_week_after(today), html)


def product_list(dax_tick: str) -> File:
    index = {"product_type": "INDEX FUTURES", "group_id": "", "cash_market": "", "contract_size": "25"}
    rows = [
        listed("AFRG", name="FUT ON AIR FRANCE-KLM", group_id="FR01", cash_market="XPAR"),
        listed("FDAX", name="FUT ON DAX", tick_size=dax_tick, **index),
    ]
    return File(105, "productlist.csv", list_file(rows))


def _text(effective: date, *decisions: str) -> str:
    return (
        "<p><strong>1. Introduction</strong></p><p>This circular is invented for the demo.</p>"
        f"<ul>{''.join(f'<li>{decision}</li>' for decision in decisions)}</ul>"
        f"<p>The Contract Specifications will be amended with effect from {long_date(effective)}.</p>"
    )


def _start_of_week_after(day: date) -> date:
    """The first trading day of the next week."""
    sunday = day + timedelta(days=7 - day.isoweekday())
    return trading_days_on(sunday, 1)


def _pdf(name: str) -> bytes:
    return files("notifier.demo").joinpath("documents", f"{name}.pdf").read_bytes()
