"""Prints the world's papers: documents as they are once read, notices, and the list as a file."""

from notifier.demo.product_lists import fillers, list_file, listed
from notifier.specs.corporate_actions import notice as notices
from notifier.specs.document import Clause, Document, Place, Row
from notifier.specs.events import Adjustment, Change, ReferenceChange
from tests.ledger.daily.exchange import BOND, ID, INDEX, LISTED, STOCK

_ANNEX = "stock_futures"
_BLOCK_TABLE = "Admission for Block Trades: Product | Minimum number of contracts traded (TES)"
_CLAUSES = {
    (INDEX, "contract_size"): (
        "1.3.1",
        "Subject Matter of Contract",
        "The value of a contract is EUR {figure} per index point for {product}.",
    ),
    (INDEX, "tick_size"): (
        "1.3.5",
        "Price Gradations",
        "The minimum price change is {figure} points for {product}.",
    ),
    (BOND, "tick_size"): (
        "1.2.5",
        "Price Gradations",
        "The minimum price change is {figure} percent for {product}.",
    ),
    (INDEX, "min_block_tes"): ("3.2.1", _BLOCK_TABLE, "{product} | {figure}"),
    (BOND, "min_block_tes"): ("3.2.1", _BLOCK_TABLE, "{product} | {figure}"),
}
_PRODUCT_TYPES = {INDEX: "INDEX FUTURES", BOND: "FIXED INCOME FUTURES"}
_LAST_LINES = fillers(5)
"""A list that lacks these is cut. Nothing ever happens to them."""


def edition(paper):
    document = Document("consolidated", header_date=paper.day, titled=True)
    for product, values in paper.rule_book.items():
        if product.kind == STOCK:
            document.rows.append(_row(values, len(document.rows)))
        else:
            document.clauses += [_clause(product, field, values, values) for field in _terms(values)]
    return _in_order(document)


def amendment(edits, day):
    document = Document("amendment", closing_date=day, titled=True)
    for edit in edits:
        values = edit.before | edit.changes
        if edit.product.kind != STOCK:
            document.clauses += [_clause(edit.product, field, edit.before, values) for field in edit.changes]
            continue
        row = _row(values, len(document.rows))
        if LISTED in edit.changes:
            row.mark = "added" if values[LISTED] else "removed"
        else:
            row.mark, row.before = "changed", {field: edit.before[field] for field in edit.changes}
        document.rows.append(row)
    return _in_order(document)


def notice(paper):
    references = [
        ReferenceChange(product_id=paper.product_id, field=field, old=old, new=new)
        for field, (old, new) in paper.announces.items()
        if field != "contract_size"
    ]
    said = {"reference_changes": references}
    if sizes := paper.announces.get("contract_size"):
        said["standard_size"] = Change(old=sizes[0], new=sizes[1])
    if sizes := paper.adjusted_size:
        adjustment = Adjustment(product_id=paper.product_id, version=None, old=sizes[0], new=sizes[1])
        said["result"] = notices.AdjustmentResult(r_factor="0.95", adjustments=[adjustment])
    return notices.Notice(
        title=f"{paper.product.word} AG: Stock Split",
        company=f"{paper.product.word} AG",
        measures=["split"],
        day=paper.day,
        printed_day=str(paper.day),
        product_ids=[paper.product_id],
        is_called_off=paper.is_called_off,
        **said,
    )


def product_list(paper):
    rows = sorted(
        (_list_row(product, row) for product, row in paper.rows.items()), key=lambda row: row["PRODUCT_ID"]
    )
    data = list_file([*rows, *_LAST_LINES])
    if paper.cut_to is None:
        return data
    data = data[: max(int(len(data) * paper.cut_to), data.index(b"\n") + 400)]
    ends_with_a_line = paper.day.day % 3 > 0
    return data[: data.rindex(b"\n") + 1] if ends_with_a_line else data


def _list_row(product, row):
    cells = {field: value for field, value in row.items() if field not in (ID, LISTED)}
    cells["product_isin"] = product.isin
    if product.kind in _PRODUCT_TYPES:
        # Eurex's systems give these a size of 1, and keep the value per point in another column.
        value = row.get("contract_size", "100000")
        cells |= {"product_type": _PRODUCT_TYPES[product.kind], "contract_size": "1", "contract_value": value}
        cells |= {"group_id": "", "cash_market": ""}
    return listed(row[ID], **cells)


def _terms(values):
    return {field: value for field, value in values.items() if field not in (ID, LISTED)}


def _row(values, number):
    text = " ".join([values[ID], *_terms(values).values()])
    return Row(_ANNEX, values[ID], Place(1, lines=(number + 1, number + 1)), text, _terms(values))


def _clause(product, field, before, values):
    section, heading, wording = _CLAUSES[product.kind, field]
    name = f"{product.word} Futures ({values[ID]})"
    old, new = (wording.format(product=name, figure=side[field]) for side in (before, values))
    return Clause("row" if "|" in wording else "paragraph", section, heading, old, new, Place(2))


def _in_order(document):
    document.clauses.sort(key=lambda clause: clause.section)
    for line, clause in enumerate(document.clauses, 1):
        clause.place = Place(2, lines=(line, line))
    return document
