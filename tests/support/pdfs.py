"""Builds PDFs in the layout of Eurex's Contract Specifications.

    amendment(table("stock_futures", row("AFRG", min_block_tes="[-50-]{+75+}"), inserted(row("NEWF"))))
    consolidated("2.6.11 Price Gradations", "The tick is EUR 0.01.", table("stock_options", row("ADS")))

Text is marked as `[-struck-]`, `{+underlined+}` and `^raised^`. A string is a paragraph.
"""

import io
import re
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from notifier.specs.tables import TABLES

GAP = "[…]"
NEW_PAGE = object()

USUAL = {
    "group_id": "DE01",
    "cash_market": "XETR",
    "contract_size": "100",
    "tick_size": "0.01",
    "currency": "EUR",
    "min_block": "200",
    "min_block_tes": "50",
    "min_block_enlight": "25",
    "max_term_months": "24",
    "max_term_years": "5",
    "tick_below": "0.005",
    "premium_threshold": "0.5",
    "tick_between": "0.01",
    "premium_threshold_2": "5",
    "tick_above": "0.05",
    "pre_trading": "07:30-07:50",
    "continuous_trading": "07:50-22:00",
    "post_trading_until": "22:10",
    "off_book_trading": "08:00-22:00",
    "off_book_post_trading_until": "22:15",
    "last_trading_day_until": "13:00",
    "allocation_scheme": "Time",
    "path_priority": "n/a",
}
"""What a cell holds unless the row says otherwise. The name is "<product ID> AG"."""

_BLOCK = ("Minimum Block Trade Size", "Mindestanzahl der zu handelnden Kontrakte")
_HEADINGS = {
    "product_id": ("Product ID", "Produkt-ID"),
    "group_id": ("Group ID*", "Gruppen-kennung*"),
    "cash_market": ("Cash Market ID*", "Kassamarkt-ID*"),
    "contract_size": ("Contract Size", "Kontraktgröße"),
    "tick_size": ("Minimum Price Change", "Minimale Preisveränderung"),
    "currency": ("Currency**", "Währung**"),
    "min_block": _BLOCK,
    "min_block_tes": tuple(f"{text} (TES)" for text in _BLOCK),
    "min_block_enlight": tuple(f"{text} (Eurex EnLight)" for text in _BLOCK),
    "max_term_months": ("Maximum Term (Months)", "Maximale Laufzeit (Monate)"),
    "max_term_years": ("Maximum term (years)", "Maximale Laufzeit (Jahre)"),
    "tick_below": ("Minimum price change below threshold", "Minimale Preisänderung unterhalb der Schwelle"),
    "premium_threshold": ("Premium Threshold", "Prämienschwelle"),
    "tick_between": (
        "Minimum price change between thresholds",
        "Minimale Preisänderung zwischen den Schwellen",
    ),
    "premium_threshold_2": ("Premium Threshold (II)", "Prämienschwelle (II)"),
    "tick_above": ("Minimum price change above threshold", "Minimale Preisänderung oberhalb der Schwelle"),
    "pre_trading": ("Pre-Trading Period", "Pre-Trading-Periode"),
    "continuous_trading": ("Continuous Trading", "Fortlaufender Handel"),
    "post_trading_until": ("Post-Trading Period Until", "Post-Trading Periode bis"),
    "off_book_trading": ("Off-book Trading Period", "Off-book Trading Periode"),
    "off_book_post_trading_until": (
        "Off-book Post-Trading Period until",
        "Off-book Post-Trading Periode bis",
    ),
    "last_trading_day_until": ("Last Trading Day", "Letzter Handelstag"),
    "allocation_scheme": ("Allocation Scheme", "Allokationsverfahren"),
    "path_priority": ("Path Priority", "Pfadpriorität"),
}
_OPTIONS = ("Options on Shares of", "Optionen auf Aktien der")
_NAMES = {
    "stock_futures": ("Futures on Shares of", "Futures auf Aktien der"),
    "stock_options": _OPTIONS,
    "option_threshold": _OPTIONS,
    "option_two_thresholds": _OPTIONS,
    "trading_hours": ("Product", "Produkt"),
    "dividend_futures": (
        "Futures contracts on the dividends of Shares",
        "Futures-Kontrakte auf Aktiendividenden",
    ),
    "allocation_scheme": ("Product Class", "Produktklasse"),
    "total_return_futures": ("Equity Total Return Futures", "Aktien-Total-Return-Futures"),
    "stock_tracking_futures": (
        "Stock Tracking Futures on shares of",
        "Stock Tracking Futures auf Aktien von",
    ),
}
_TITLES = {
    "option_threshold": (
        "Stock options with Premium Threshold (Subsection 2.6.11)",
        "Aktienoptionen mit Prämienschwelle (Ziffer 2.6.11)",
    ),
    "option_two_thresholds": (
        "Stock options with two Premium Thresholds (Subsection 2.6.11)",
        "Aktienoptionen mit zwei Prämienschwellen (Ziffer 2.6.11)",
    ),
    "trading_hours": (
        "Annex C in relation to Contract Specifications",
        "Annex C zu den Kontraktspezifikationen",
    ),
    "allocation_scheme": ("Annex E: Allocation Scheme", "Annex E: Allokationsverfahren"),
}
_HEADER = (
    "Contract Specifications for Futures Contracts and Options Contracts at Eurex Deutschland",
    "Kontraktspezifikationen für Futures-Kontrakte und Optionskontrakte an der Eurex Deutschland",
)
_LEGEND = (
    ("AMENDMENTS ARE MARKED AS FOLLOWS:", "ÄNDERUNGEN SIND WIE FOLGT KENNTLICH GEMACHT:"),
    ("{+INSERTIONS ARE UNDERLINED+}", "{+ERGÄNZUNGEN SIND UNTERSTRICHEN+}"),
    ("[-DELETIONS ARE CROSSED OUT-]", "[-LÖSCHUNGEN SIND DURCHGESTRICHEN-]"),
)
_RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
    "horizontal": [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
    "none": [],
}
_MARGIN = 40


@dataclass
class Grid:
    """Any table. `commands` are further reportlab table styles, such as spans."""

    headings: list
    rows: list
    title: object = None
    rules: str = "grid"
    repeat_headings: bool = True
    commands: tuple = ()


def row(product_id, **cells):
    return {"name": f"{re.sub(r'[^A-Z0-9]', '', product_id)} AG", "product_id": product_id, **cells}


def inserted(cells):
    return {field: f"{{+{text}+}}" if text else "" for field, text in (USUAL | cells).items()}


def struck(cells):
    return {field: f"[-{text}-]" if text else "" for field, text in (USUAL | cells).items()}


def table(key, *rows, fields=None, **style):
    """A known table under its title. A row is `row(...)`, or a string for its first cell, such as GAP."""
    known = TABLES[key]
    fields = fields or [column.field for column in known.columns]
    annex = f"Annex {known.annex or 'H'}"
    title = _TITLES.get(key) or (
        f"{annex} in relation to Subsection {known.section} of the Contract Specifications",
        f"{annex} zu Ziffer {known.section} der Kontraktspezifikationen",
    )
    headings = [_NAMES[key] if field == "name" else _HEADINGS.get(field, field) for field in fields]
    body = [
        [cells] + [""] * (len(fields) - 1)
        if isinstance(cells, str)
        else [(USUAL | cells).get(field, "") for field in fields]
        for cells in rows
    ]
    return Grid(headings, body, **{"title": title, **style})


def closing(day):
    return (
        "Die vorstehende Änderung der Kontraktspezifikationen wird hiermit ausgefertigt. "
        f"Die Änderung tritt am {day:%d.%m.%Y} in Kraft."
    )


def amendment(*blocks, as_of=date(2025, 1, 13), **options):
    """With the legend. `as_of` is a date, marked text, or None for a header without a date."""
    return document("*" * 60, *_LEGEND, "*" * 60, GAP, *blocks, as_of=as_of, **options)


def consolidated(*blocks, as_of=date(2025, 1, 6), **options):
    return document(*blocks, as_of=as_of, **options)


def document(*blocks, as_of=None, language="en", header=True, marks=True, size=8, **template):
    """`language` is "en", "de" or "both". With `marks=False` old and new text are printed plain."""
    writer = _Writer(language, marks, size)
    stamp = f"{as_of:%d.%m.%Y}" if isinstance(as_of, date) else as_of
    lines = [_HEADER, "Eurex14", *([f"{writer.say(('As of', 'Stand'))} {stamp}"] if stamp else [])]

    def draw_header(canvas, doc):
        for index, line in enumerate(
            [*lines, f"{writer.say(('Page', 'Seite'))} {doc.page}"] if header else []
        ):
            paragraph = writer.paragraph(line)
            paragraph.wrapOn(canvas, doc.width + _MARGIN, 20)
            paragraph.drawOn(canvas, _MARGIN, doc.pagesize[1] - 28 - 11 * index)

    buffer = io.BytesIO()
    margins = {"leftMargin": _MARGIN, "rightMargin": _MARGIN, "topMargin": 76, "bottomMargin": _MARGIN}
    doc = SimpleDocTemplate(buffer, invariant=True, **{"pagesize": landscape(A4), **margins, **template})
    story = [part for block in blocks for part in writer.flowables(block, doc.width - 12)]
    doc.build(story, onFirstPage=draw_header, onLaterPages=draw_header)
    return buffer.getvalue()


def as_html(text):
    """Marked text as the tags that reportlab and browsers share."""
    text = re.sub(r"\^(.+?)\^", r"<sup>\1</sup>", escape(text)).replace("\n", "<br/>")
    text = re.sub(r"\[-(.+?)-\]", r"<strike>\1</strike>", text)
    return re.sub(r"\{\+(.+?)\+\}", r"<u>\1</u>", text)


def say(text, language):
    """A pair is English and German."""
    if isinstance(text, str):
        return text
    return {"en": text[0], "de": text[1], "both": f"{text[1]} / {text[0]}"}[language]


class _Writer:
    def __init__(self, language, marks, size):
        self.language, self.marks = language, marks
        self.style = ParagraphStyle("text", fontName="Helvetica", fontSize=size, leading=1.2 * size)

    def say(self, text):
        return say(text, self.language)

    def paragraph(self, text):
        html = as_html(self.say(text))
        return Paragraph(html if self.marks else re.sub(r"</?(?:u|strike)>", "", html), self.style)

    def flowables(self, block, width):
        if block is NEW_PAGE:
            return [PageBreak()]
        if isinstance(block, str | tuple):
            return [self.paragraph(block), Spacer(0, 7)]
        if not isinstance(block, Grid):
            return [block]
        cells = [[self.paragraph(text) for text in line] for line in [block.headings, *block.rows] if line]
        shares = [2.2] + [1] * (len(cells[0]) - 1)
        grid = Table(
            cells,
            colWidths=[width * share / sum(shares) for share in shares],
            repeatRows=int(block.repeat_headings and bool(block.headings)),
            style=[("VALIGN", (0, 0), (-1, -1), "TOP"), *_RULES[block.rules], *block.commands],
        )
        return [*(self.flowables(block.title, width) if block.title else []), grid, Spacer(0, 9)]
