"""What people see of events, in every place that shows them."""

from datetime import date

import pytest

from notifier.channels.content import Bulletin
from notifier.channels.digest import Digest
from notifier.channels.email.render import render_text
from notifier.channels.slack import render
from notifier.cli.event_output import print_reports
from notifier.specs.announcer import corrections
from notifier.specs.drafts import build_event, with_data
from notifier.specs.lines import heading_date, lines
from notifier.specs.wording import beneath
from tests.support.events import (
    changed,
    figure_events,
    notice,
    product_event,
    retraction,
    review,
    with_summary,
)
from tests.support.receivers import slack_text

JANUARY, FEBRUARY = date(2027, 1, 11), date(2027, 2, 3)
REDATED = "now on 3 February 2027, not 11 January 2027"


def observed(count, table):
    return [product_event("product.observed", f"P{n:03}", table=table) for n in range(count)]


def corrected(**data):
    new = changed(effective_date=FEBRUARY, **data)
    taken_back = retraction(changed())
    return [
        taken_back.model_copy(update={"data": taken_back.data.model_copy(update={"replaced_by": new.id})}),
        new,
    ]


@pytest.fixture(params=["terminal", "slack", "digest"])
def shown(request, capsys):
    def show(events):
        bulletin = Bulletin.of(events, events)
        if request.param == "slack":
            return slack_text(render.page(bulletin, 0, "elsewhere").payload)
        if request.param == "digest":
            return render_text(Digest(date(2026, 12, 21), [], [bulletin], []))
        print_reports(events)
        return capsys.readouterr().out

    return show


def test_first_seen_products_are_one_line_for_each_table(shown):
    text = shown(
        with_summary([*observed(200, "stock_futures"), review("BAS"), *observed(2, "stock_options")])
    )
    assert text.count("perhaps new") == 2
    assert "200 products: first seen, perhaps new: P000, P001," in text
    assert "P007 and 192 more" in text
    assert "BAS Air France-KLM: needs review" in text


def test_a_retraction_and_its_replacement_are_one_line(shown):
    text = shown(with_summary([*corrected(correction=REDATED), changed("BAS", effective_date=FEBRUARY)]))
    assert "50 → 75 (now on 3 February 2027, not 11 January 2027)" in text
    assert "no longer holds" not in text


def test_each_change_has_its_own_date_where_there_are_several(shown):
    text = shown(
        with_summary([changed(), changed("BAS", effective_date=FEBRUARY)], dates=[JANUARY, FEBRUARY])
    )
    assert "ffective 11 January 2027 and 3 February 2027" in text
    assert "AFRG Air France-KLM: minimum block trade size 50 → 75 (effective 11 January 2027)" in text
    assert "BAS Air France-KLM: minimum block trade size 50 → 75 (effective 3 February 2027)" in text


def test_the_day_that_stands_in_for_an_unknown_one_is_not_shown(shown):
    text = shown(with_summary([changed(undated=True)], undated=True))
    assert "date unknown" in text.lower()
    assert "January" not in text


def test_a_retraction_stays_if_its_replacement_is_not_shown():
    taken_back, new = corrected()
    assert lines([taken_back])[0].text.endswith("no longer holds: an earlier change")
    assert [line.correction for line in lines([taken_back, new])] == ["in place of: an earlier change"]


def test_what_is_withdrawn_is_not_headed_as_effective():
    assert Bulletin.of([retraction(changed())], []).when.startswith("Announced for")


def test_a_notice_that_is_called_off_takes_its_figures_back():
    assert [beneath(notice(called_off=called_off)) for called_off in (False, True)] == [
        ["Adjusted contract size: AFRG 100 → 105."],
        ["No longer holds: Adjusted contract size: AFRG 100 → 105."],
    ]


def test_a_filtered_reader_is_given_the_date_of_their_own_change():
    _, later, summary = with_summary([changed(), changed(effective_date=FEBRUARY)], dates=[JANUARY, FEBRUARY])
    assert heading_date([later], summary) == "effective 3 February 2027"


def test_a_single_first_seen_product_keeps_its_values():
    assert "contract size 100" in lines(observed(1, "stock_futures"))[0].text


def test_a_postponed_amendment_is_one_statement_with_its_changes(shown):
    text = shown(with_summary([*corrected(correction=REDATED), *corrected(correction=REDATED, new="80")]))
    assert "ostponed to 3 February 2027, from 11 January 2027" in text
    assert "50 → 75" in text
    assert "50 → 80" in text
    assert "now on" not in text


def test_a_change_that_is_also_corrected_is_not_only_postponed(shown):
    text = shown(with_summary(corrected(correction=f"{REDATED}; not tick size 1 → 2")))
    assert "ostponed" not in text
    assert REDATED in text


def test_a_figure_is_one_line_for_each_product_with_the_wording_once(shown):
    text = shown(with_summary(figure_events("FDAX", "FESX")))
    assert "FDAX: tick size 0.5 → 1" in text
    assert "FESX: tick size 0.5 → 1" in text
    assert text.count("The minimum price change is 0.5") == 1
    assert "2 changed" in text
    assert "clause changed" not in text


@pytest.mark.parametrize("more", [{"tail": " from noon"}, {"others": ["FESX"]}])
def test_a_clause_that_says_more_than_its_product_events_keeps_its_line(more):
    assert len(lines(figure_events("FDAX", **more))) == 2


def test_a_clause_has_a_line_only_if_none_of_its_product_events_is_shown():
    fdax, _, clause = figure_events("FDAX", "FESX")
    assert [line.event for line in lines([fdax, clause])] == [fdax]
    assert [line.event for line in lines([clause])] == [clause]


def test_a_clause_goes_under_the_product_event_of_a_later_reading():
    product, clause = figure_events("FDAX")
    events = [with_data(clause, product_events=[]), with_data(product, told_by=[clause.id])]
    assert [line.event.id for line in lines(events)] == [product.id]


def test_a_withdrawn_figure_is_one_line():
    product, clause = figure_events("FDAX")
    retractions = [
        build_event(draft, product.data.source, JANUARY, product.timestamp)
        for draft in (
            corrections.retraction(product, "Withdrawn."),
            corrections.retraction(clause, "Withdrawn.", covering=[product]),
        )
    ]
    [line] = lines([one.model_copy(update={"id": str(number)}) for number, one in enumerate(retractions)])
    assert line.text == "FDAX: retracted, no longer holds: tick size 0.5 → 1"


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"contract_size": "10", "contract_value": "10"}, "contract size 1 → 10"),
        ({"contract_size": "10", "contract_value": "5"}, "contract size 1 → 10; contract value 1 → 5"),
        ({"min_block_tes": "10", "min_block": "10"}, "minimum block trade size 1 → 10"),
    ],
)
def test_a_term_that_the_list_names_twice_is_shown_once(changes, text):
    moves = {field: {"old": "1", "new": new} for field, new in changes.items()}
    assert lines([changed(table="product_list", changes=moves)])[0].detail == text
