"""Reads marked wording for its figures, without a PDF. Text is marked as in tests.support.pdfs."""

import re

from notifier.specs.document import Clause, Place
from notifier.specs.figures.edits import read_edits
from notifier.specs.figures.pairing import with_replacements_joined
from notifier.specs.figures.products import ProductFinder

ANNEX_C = {
    "FESX": "EURO STOXX 50® Index Futures",
    "FSXE": "Micro-EURO STOXX 50® Index Futures",
    "OESX": "EURO STOXX 50® Index Options",
    "FDAX": "DAX® Futures",
    "FDXM": "Mini-DAX® Futures",
    "FSMI": "SMI® Futures",
    "FSMX": "MDAX®-Index Mini",
    "FGBL": "Euro-Bund Futures",
    "FGBM": "Euro-Bobl Futures",
    "FOAT": "Euro-OAT Futures",
    "FBON": "Euro-BONO Futures",
    "CONF": "CONF Futures",
}
PRODUCTS = ProductFinder(
    {
        "trading_hours": {key: {"name": name} for key, name in ANNEX_C.items()},
        "stock_futures": {
            "ALVF": {"name": "Allianz SE", "group_id": "DE01"},
            "DB1F": {"name": "Deutsche Börse AG", "group_id": "DE01"},
            "NESF": {"name": "Nestlé S.A.", "group_id": "CH01"},
        },
        "stock_options": {"ALV": {"name": "Allianz SE", "group_id": "DE11"}},
        "dividend_futures": {"A2LV": {"name": "Allianz SE", "group_id": "DE21"}},
        "product_list": {
            "FVS": {"name": "FUT ON  VSTOXX", "product_type": "VOLATILITY INDEX FUTURES"},
            "ODAX": {"name": "OPT ON THE DAX INDEX", "product_type": "INDEX OPTIONS"},
            "FCEU": {"name": "FUT ON EUR/USD", "product_type": "CURRENCY FUTURES"},
            "TESX": {"name": "TRF ON EUROSTOXX50", "product_type": "TOTAL RETURN FUTURES"},
        },
    }
)
TICKS, SUBJECT = "1.3.5 Price Gradations", "1.3.1 Subject Matter of Contract"
BLOCKS = "3.2.1 Admission for Block Trades"


def edits(title, *texts):
    """A text with bars is a row. The first of those is the table's heading."""
    section, _, name = title.partition(" ")
    clauses, columns = [], None
    for line, text in enumerate(texts, 1):
        before, after = (
            " ".join(re.sub(r"\[-|-\]|\{\+|\+\}", "", re.sub(other, "", text)).split())
            for other in (r"\{\+.*?\+\}", r"\[-.*?-\]")
        )
        kind = "row" if "|" in text else "paragraph"
        heading = f"{name}: {columns}" if kind == "row" and columns else name
        columns = (columns or text) if kind == "row" else None
        clauses.append(Clause(kind, section, heading, before, after, Place(1, lines=(line, line))))
    clauses = with_replacements_joined(clauses)
    return read_edits([one for one in clauses if one.before != one.after], clauses, PRODUCTS)


def told(title, *texts):
    """Each figure as "products field old>new", with "?" for a field that is not sure."""
    return [
        " ".join(
            (
                *(edit.product_ids if figure.product_ids is None else figure.product_ids),
                figure.field or "?",
                f"{figure.old}>{figure.new}",
            )
        )
        for edit in edits(title, *texts)
        for figure in edit.figures
    ]
