from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from notifier import api
from notifier.specs.drafts import MAX_BYTES
from tests.support.desk import JAN_13, JAN_20, JAN_27, futures
from tests.support.pdfs import Grid, amendment, consolidated, inserted, row, struck

HEADING = "2.6.11 Price Gradations"
TICK = "The smallest price change of the FDAX contract shall be EUR {} for each of the traded contracts."
EDITED = TICK.format("[-0.01-]{+0.05+}")


def test_edited_prose_is_a_clause_change_with_section_and_products(desk):
    _, event, summary = desk.ingest(amendment(HEADING, EDITED))
    data = event.data
    assert (event.type, data.section, data.heading) == ("clause.changed", "2.6.11", "Price Gradations")
    assert (data.before, data.after, data.product_ids) == (TICK.format("0.01"), TICK.format("0.05"), ["FDAX"])
    assert summary.data.counts == {"product.changed": 1, "clause.changed": 1}


def test_a_row_of_an_unknown_table_is_a_clause_change(desk):
    grid = Grid(["Index", "Product ID", "Contract value"], [["DAX", "FDAX", "EUR [-25-]{+5+}"]])
    _, event, _ = desk.ingest(amendment("1.3.1 Subject Matter of Contract", grid))
    assert (event.data.after, event.data.product_ids) == ("DAX | FDAX | EUR 5", ["FDAX"])


def test_one_edit_in_two_languages_and_the_next_edition_is_one_event(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))
    assert len(desk.ingest(amendment(HEADING, EDITED))) == 3
    german = "Die kleinste Preisveränderung für den FDAX ist EUR [-0,01-]{+0,05+} bei den Kontrakten."
    assert desk.ingest(amendment("2.6.11 Preisabstufungen", german, language="de")) == []
    assert desk.ingest(consolidated(HEADING, TICK.format("0.05"), as_of=JAN_20)) == []


def test_a_later_edition_catches_a_missed_clause(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))
    _, event = desk.ingest(consolidated(HEADING, TICK.format("0.05"), as_of=JAN_20))
    assert (event.data.basis, event.data.before, event.data.after) == (
        "stored",
        *map(TICK.format, ("0.01", "0.05")),
    )


def test_unmarked_prose_with_no_stored_wording_is_reviewed_once(desk):
    event, _ = desk.ingest(amendment(HEADING, EDITED, marks=False))
    assert (event.type, event.data.section) == ("review.needed", "2.6.11")
    again = desk.ingest(amendment(HEADING, EDITED, futures(row("NEWF")), marks=False, as_of=JAN_20))
    assert [event.type for event in again] == ["product.observed", "amendment.published"]


def test_unmarked_prose_is_compared_with_its_stored_wording(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))

    def types(text, day):
        return [event.type for event in desk.ingest(amendment(HEADING, text, marks=False, as_of=day))][:-1]

    assert types(TICK.format("0.01"), JAN_13) == []
    assert types(TICK.format("0.01") + " Weekly contracts too.", JAN_20) == ["clause.changed"]
    assert types(EDITED, JAN_27) == ["review.needed"]


def test_a_huge_clause_is_cut_around_its_edit(desk):
    filler = "The term of the contract runs on. " * 400
    text = f"AMENDMENTS ARE MARKED AS FOLLOWS:\n\n{HEADING}\n{filler}{filler} End.\n"
    event, _ = desk.ingest(text.encode())
    assert event.data.truncated
    assert len(event.to_text().encode()) <= MAX_BYTES


CELL_EDITS = st.sampled_from(
    ["min_block_tes", "min_block_enlight", "contract_size", "currency", "tick_size", "name"]
)
KINDS = st.sampled_from(["cell", "added", "struck", "prose", "footnote", "unknown table", "context"])


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(edits=st.lists(st.tuples(KINDS, CELL_EDITS), min_size=1, max_size=8))
def test_every_marked_text_ends_in_an_event_or_a_review(tmp_path, edits):
    rows, blocks, marked = [row("FILA")], [], []
    for index, (kind, field) in enumerate(edits):
        old, new, product = f"{index + 1}17", f"{index + 1}93", f"PRD{index}"
        pair = f"[-{old}-]{{+{new}+}}"
        if kind in ("added", "struck"):
            rows.append({"added": inserted, "struck": struck}[kind](row(product, **{field: new})))
            marked += [product, new]
        elif kind == "context":
            rows.append(row(product))
        else:
            marked += [old, new]
            if kind == "cell":
                rows.append(row(product, **{field: pair}))
            elif kind == "unknown table":
                blocks.append(Grid(["Index", "Value"], [["DAX", pair]]))
            else:
                blocks.append(f"{'* ' * (kind == 'footnote')}The limit of the contract is {pair} a day.")
    file = tmp_path / "amendment.pdf"
    file.write_bytes(amendment(futures(*rows), HEADING, *blocks))
    told = " ".join(str(event.data.model_dump(exclude={"source"})) for event in api.compare(file))
    assert [text for text in marked if text not in told] == []


def test_a_note_printed_once_for_each_language_is_the_same_note(desk):
    desk.ingest(consolidated(HEADING, "GBX: Pence Sterling"))
    [summary] = desk.ingest(amendment(HEADING, "GBX: Pence Sterling GBX: Pence Sterling", marks=False))
    assert summary.data.counts == {}


def test_one_edition_may_lag_behind_a_clause_and_a_second_is_a_review(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))
    desk.ingest(amendment(HEADING, EDITED))
    lagging = [desk.ingest(consolidated(HEADING, TICK.format("0.01"), as_of=day)) for day in (JAN_20, JAN_27)]
    assert [[event.type for event in events] for events in lagging] == [[], ["review.needed"]]
