"""The four things that must hold on every day of a simulated year."""

from tests.ledger.daily.exchange import ID, LISTED
from tests.support.manual import documented

_MIRROR = ("docs/record.md", "products_on")
_VALUE_PER_POINT = "contract_value"
"""The list's name for the size of an index future. A record has it until a clause gives the size."""
_KNOWN_TO_THE_WORLD = (
    *(ID, LISTED, "name", "contract_size", "tick_size", "currency", "min_block_tes"),
    *("underlying_isin", "settlement_type", "position_limit"),
)


class Broken(AssertionError):
    def __init__(self, check, day, product, problem):
        super().__init__(f"{check}, as of {day}: {product} {problem}")
        self.check, self.product = check, product


def record_is_the_truth(records, oracle, products, day):
    """Each value, and since when it has held. `products` are by their words."""
    ours = {product: record for product, record in _by_product(records, products).items() if record.listed}
    truth = oracle.records(day)
    for product in ours.keys() ^ truth.keys():
        raise Broken("the record", day, product, "is listed" if product in ours else "is not listed")
    for product, record in ours.items():
        terms = {"contract_size": record.terms.get(_VALUE_PER_POINT), **record.terms}
        terms |= {ID: record.naming, LISTED: record.listing}
        _, listed_since = truth[product][LISTED]
        for field, (value, since) in truth[product].items():
            term = terms.get(field)
            if term is None or term.value != value:
                raise Broken("the record", day, product, f"{field} is {term and term.value}, not {value}")
            came_with_the_product = since <= listed_since and field != LISTED
            takes_over_from_the_list = (field, term.evidence.table) == ("contract_size", "contract_terms")
            may_be_later = takes_over_from_the_list and term.since > since
            if term.since != since and not came_with_the_product and not may_be_later:
                raise Broken("the record", day, product, f"has {field} since {term.since}, not {since}")


def pending_is_the_truth(records, oracle, products, day):
    """But for what is only proposed, and for a change to the value that the list has set already."""
    truth = oracle.records(day)
    ours = {
        (product, change.field, change.new if change.new != "no" else None, change.effective_date)
        for product, record in _by_product(records, products).items()
        for change in record.pending
        if record.listed and change.evidence.event and (change.evidence.table or change.state == "notice")
    }
    true_changes = oracle.pending(day)
    for product, field, new, when in ours ^ true_changes:
        if field in _KNOWN_TO_THE_WORLD and truth[product].get(field, (None,))[0] != new:
            verb = "lacks" if (product, field, new, when) in true_changes else "has"
            raise Broken("the record", day, product, f"{verb} the pending {field} {new} on {when}")


def mirror_is_the_record(records, export, events, products, day):
    """The manual's mirror has each term. Where an event asks for a new export, it may lack the list's own."""
    mirror = documented(*_MIRROR)(str(day), export, events)
    ours = {record.product_id: record for record in records if record.listed}
    for product_id in mirror.keys() ^ ours.keys():
        problem = "is in it" if product_id in mirror else "is not in it"
        raise Broken("the mirror", day, products.get(product_id, product_id), f"({product_id}) {problem}")
    in_want = _in_want_of_an_export(events)
    for product_id, record in ours.items():
        product, row = _product_of(record, products), mirror[product_id]
        needs_an_export = not in_want.isdisjoint((product_id, *record.former_ids))
        for field in row.keys() - record.terms.keys() - {ID, LISTED, _VALUE_PER_POINT}:
            raise Broken("the mirror", day, product, f"has {field} {row[field]}")
        for field, term in record.terms.items():
            is_untold = (field not in row and term.state == "baseline") or field == "name"
            if row.get(field) != term.value and not (is_untold and needs_an_export):
                raise Broken("the mirror", day, product, f"{field} is {row.get(field)}, not {term.value}")


def check_passes(report, records, products, day):
    for difference in report.differences:
        problem = f"{difference.field} {difference.yours} is {difference.status}: {difference.eurex}"
        raise Broken("check", day, products.get(difference.product_id), problem)
    if report.checked != len(records):
        raise Broken("check", day, None, f"knows {report.checked} of {len(records)} products")


def last_words_hold(reader, oracle, day):
    """The reader holds each true value, unless they are ahead: by a notice, or where the list is early."""
    truth = oracle.records(day)
    for product in oracle.products:
        values = {field: value for field, (value, _) in truth.get(product, {}).items()} or {LISTED: None}
        for field, value in values.items():
            if field == "name" or not reader.covers(product, field):
                continue
            first_value = oracle.first_value(product, field)
            now, *coming = reader.beliefs(product, field, first_value, day)
            is_ahead_by_a_notice = now is not None and now == oracle.noticed(product, field)
            if not _is_among(value, (now, *coming)) and not is_ahead_by_a_notice:
                raise Broken(
                    f"the last word of {reader.name}", day, product, f"{field} is {now}, not {value}"
                )


def _is_among(value, believed):
    pounds = {"GBX", "GBP"}
    return value in believed or (value in pounds and not pounds.isdisjoint(believed))


def _in_want_of_an_export(events):
    asking = (event["data"] for event in events if event["data"].get("export_needed"))
    return {product_id for data in asking for product_id in data.get("product_ids", ())}


def _by_product(records, products):
    """Without the products that only fill the list. Where an ID has passed on, with the one that has it."""
    by_product = {}
    for record in records:
        if product := _product_of(record, products):
            if product in by_product and by_product[product].listed and record.listed:
                raise Broken("the record", record.as_of, product, "is there twice")
            if record.listed or product not in by_product:
                by_product[product] = record
    return by_product


def _product_of(record, products):
    return next((products[word] for word in (record.name or "").upper().split() if word in products), None)
