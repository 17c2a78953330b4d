"""What people see of events, in every place that shows them."""

from datetime import date

import pytest

from notifier.channels.content import Bulletin
from notifier.channels.digest import Digest
from notifier.channels.email.render import render_text
from notifier.channels.slack import render
from notifier.cli.event_output import print_reports
from notifier.specs.lines import heading_date, lines
from tests.support.events import changed, product_event, retraction, review, with_summary
from tests.support.receivers import slack_text

JANUARY, FEBRUARY = date(2027, 1, 11), date(2027, 2, 3)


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
    text = shown(with_summary(corrected(correction="now on 3 February 2027, not 11 January 2027")))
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


def test_a_filtered_reader_is_given_the_date_of_their_own_change():
    _, later, summary = with_summary([changed(), changed(effective_date=FEBRUARY)], dates=[JANUARY, FEBRUARY])
    assert heading_date([later], summary) == "effective 3 February 2027"


def test_a_single_first_seen_product_keeps_its_values():
    assert "contract size 100" in lines(observed(1, "stock_futures"))[0].text
