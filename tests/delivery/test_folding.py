"""People are spared repeats when their message is made, and programs get everything."""

import re
from datetime import date, timedelta

import pytest

from notifier.delivery import digest, subscriptions
from notifier.delivery.deliveries import list_deliveries, replay
from notifier.delivery.filters import Filter
from notifier.delivery.sender import deliver_due
from notifier.ingest import withdraw
from notifier.specs.drafts import with_data
from notifier.specs.passing_notes import LISTED_ALREADY, shown_since, stored_already, stored_otherwise
from tests.ingest.test_postponements import FEBRUARY, accept
from tests.ingest.test_postponements import publish as publish_pdf
from tests.record.test_doubts import POSTPONED, say
from tests.support.desk import NEXT_YEAR
from tests.support.events import (
    changed,
    event,
    figure_events,
    many,
    notice,
    product_event,
    publish,
    retraction,
    with_summary,
)
from tests.support.lists import give, listed
from tests.support.pdfs import inserted, row
from tests.support.tuning import ONE_DATABASE, tuned

TODAY = date(2026, 12, 21)
RAISE = row("AFRG", min_block_tes="[-50-]{+75+}")
SIZE = {"field": "contract_size", "old": "100", "new": "105"}
STANDARD = {"standard_size": {"old": "100", "new": "105"}}


def day(offset):
    return TODAY + timedelta(days=offset)


def moved(product_id="AFRG", field="min_block_tes", old="50", new="75", on=0, **data):
    """An event of the product list."""
    of_the_list = {"table": "product_list", "basis": "list", "effective_date": day(on)}
    return changed(product_id, field, old, new, **of_the_list | data)


def amended(*change, on=0, **data):
    return changed(*change, effective_date=day(on), **data)


class Person:
    """Reads a chat or the digest."""

    def __init__(self, context, channel, slack, mail_server, **options):
        self.context = tuned(context, smtp=mail_server.settings)
        self._slack, self._mail_server, self._read = slack, mail_server, 0
        target = slack.url if channel == "slack" else "desk@example.com"
        subscriptions.add(self.context, channel, target, name="person", **options)

    def wants(self, **criteria):
        subscriptions.edit(self.context, "person", filter=Filter.of(**criteria))

    def news(self, *ingestions):
        """Publishes these, and gives the text of what has come since the last look."""
        for events in ingestions:
            publish(self.context, events)
        deliver_due(self.context)
        digest.send_now(self.context)
        mails = [mail.get_body(("plain",)).get_content() for mail in self._mail_server.mails]
        texts = self._slack.texts + mails
        new, self._read = texts[self._read :], len(texts)
        return "\n".join(new)


@pytest.fixture(params=["slack", "email"])
def person(request, sqlite_context, slack, mail_server):
    return Person(sqlite_context, request.param, slack, mail_server)


@pytest.mark.parametrize("channel", ["slack", "email"])
def test_a_corporate_actions_result_reaches_a_person_once_and_a_program_three_times(
    context, channel, slack, mail_server, hook, secret, clock
):
    person = Person(context, channel, slack, mail_server)
    assert "AFRG 100 → 105" in person.news([notice(effective_date=day(2), **STANDARD)])
    assert person.news(with_summary([amended(on=2, **SIZE)])) == ""
    clock.advance(days=2)
    assert "AFRG Air France-KLM: contract size" not in person.news()
    assert person.news([moved(on=2, **SIZE)]) == ""
    assert [sent["type"] for sent in hook.events(secret)] == [
        *("corporate_action.published", "product.changed", "amendment.published"),
        *("amendment.effective", "amendment.effective", "product.changed"),
    ]
    subscriptions.remove(context, "person")


def test_what_comes_together_is_folded_too(person):
    told = notice(effective_date=day(-1), adjustments=[], **STANDARD)
    text = person.news([told], [moved(**SIZE)], [amended(on=-1, **SIZE)])
    assert text.count("100 → 105") == 1


def test_an_amendment_for_another_day_than_the_notices_is_told_and_puts_the_notice_in_doubt(person, clock):
    person.news([notice(effective_date=day(10), **STANDARD)])
    assert "14 January 2027" in person.news(with_summary([amended(on=24, **SIZE)]))
    clock.advance(days=10)
    text = person.news()
    assert "An amendment gives AFRG the contract size 105 from 14 January 2027." in text
    assert "effect today" not in text
    clock.advance(days=14)
    assert "effect today" in person.news()


@pytest.mark.parametrize("change", [SIZE, {"field": "tick_size"}], ids=["only adjusted", "another field"])
def test_an_amendment_of_something_else_leaves_a_notice_certain(person, clock, change):
    person.news([notice(effective_date=day(10))], [amended(on=24, **change)])
    clock.advance(days=10)
    assert "effect today" in person.news()


@pytest.mark.parametrize("channel", ["slack", "email"])
def test_doubt_about_what_was_left_out_is_told_and_reaches_its_notice(
    desk, channel, slack, mail_server, clock
):
    desk.edition(row("AFRG"))
    person = Person(desk.context, channel, slack, mail_server)
    person.news([notice(effective_date=NEXT_YEAR, **STANDARD)])
    publish_pdf(desk, NEXT_YEAR, row("AFRG", contract_size="[-100-]{+105+}"), circular="105/26")
    assert person.news() == ""
    say(desk, FEBRUARY)
    person.news()
    clock.advance(days=(NEXT_YEAR - TODAY).days)
    text = person.news()
    assert "contract size 100 → 105 (in review)" in text
    assert f"from 11 January 2027. {POSTPONED}" in text
    assert "effect today" not in text
    accept(desk)
    text = person.news()
    assert "Postponed to 1 February 2027" in text
    assert "effect today" not in text


def test_a_reminder_has_the_notes_on_the_reading_and_none_that_may_have_become_false(person, clock):
    passing = [stored_already("min_block_tes", "75"), stored_otherwise("tick_size", "1", "2"), LISTED_ALREADY]
    passing.append(shown_since(TODAY))
    first = person.news([amended(on=10, notes=[*passing, "The marks are lost."])])
    clock.advance(days=10)
    reminder = person.news()
    assert [(note in first, note in reminder) for note in passing] == [(True, False)] * 4
    assert "The marks are lost." in reminder


def test_a_message_counts_what_it_leaves_out(person):
    person.wants(products="AFRG,BAS")
    person.news([moved()])
    text = person.news(with_summary([amended(), amended("BAS"), amended("SIE")]))
    assert "1 changed (1 more that you have had, 1 more outside your filter)" in text
    assert "AFRG" not in text.partition("You are subscribed")[0]


def test_a_reader_who_has_not_had_the_lists_event_gets_the_amendment(person):
    person.wants(tables="stock_futures")
    assert person.news([moved()]) == ""
    person.wants()
    assert "50 → 75" in person.news([amended()])


def test_a_value_that_was_told_and_then_replaced_is_told_again(person):
    person.news([moved(on=-3)], [amended("AFRG", "min_block_tes", "75", "100", on=-2)])
    assert "100 → 75" in person.news([amended("AFRG", "min_block_tes", "100", "75", on=-1)])


def test_a_late_amendment_does_not_leave_an_outdated_value(person):
    person.news([moved(on=-9)], [moved(old="75", new="100", on=-2)])
    text = person.news([amended(on=-10)])
    assert "Changed again: minimum block trade size is 100 since 19 December 2026." in text


def test_what_was_left_out_comes_back_when_the_list_goes_back(person):
    person.news([moved(on=-1)])
    assert person.news([amended(on=3, notes=[shown_since(day(-1))])]) == ""
    text = person.news([moved(old="75", new="50")])
    assert re.search(r"Still holds.*50 → 75 \(effective 24 December 2026.*From Circular 105/26", text, re.S)
    assert "has shown this" not in text
    assert "Still holds" not in person.news([moved(field="currency", old="EUR", new="CHF")])


def test_a_retraction_does_not_take_back_what_holds_by_the_list(person):
    person.news([moved(on=-30)])
    both = {"min_block_tes": {"old": "50", "new": "75"}, "tick_size": {"old": "1", "new": "2"}}
    catching_up = amended(on=5, changes=both)
    assert "tick size 1 → 2" in person.news([catching_up])
    text = person.news([retraction(catching_up)])
    assert re.search(r"no longer holds.*Still holds.*50 → 75 \(effective 21 November 2026", text, re.S)


def test_what_was_left_out_and_has_been_replaced_stays_out(person):
    person.news([moved(on=-3)], [amended(on=-4)])
    assert "50 → 75" not in person.news([moved(old="75", new="100")])


def test_what_was_left_out_comes_back_when_its_notice_is_called_off(person):
    told = notice(effective_date=day(30), **STANDARD)
    person.news([told], [amended(on=30, **SIZE)])
    text = person.news([notice(updates=told.id, called_off=True, effective_date=day(30))])
    assert re.search(r"Still holds.*contract size 100 → 105", text, re.S)


def test_the_retraction_of_what_was_left_out_is_left_out(person):
    late = amended()
    person.news([moved()], [late])
    assert person.news([retraction(late)]) == ""


def test_a_figure_that_the_list_has_told_is_left_out_with_its_clause(person):
    person.news([moved("FDAX", "tick_size", "0.5", "1")])
    assert person.news(with_summary(figure_events("FDAX", effective_date=TODAY))) == ""
    person.news([moved("FESX", "tick_size", "0.5", "1")])
    assert "from noon" in person.news(figure_events("FESX", tail=" from noon", effective_date=TODAY))


def test_a_move_is_told_once_the_amendment_that_explained_it_is_withdrawn(person):
    first = amended()
    person.news([first], [retraction(first)])
    assert "50 → 75" in person.news([moved()])


def test_a_new_product_that_the_list_has_told_in_its_own_words_is_left_out(desk, slack, mail_server):
    person = Person(desk.context, "slack", slack, mail_server)
    give(desk.context, on=day(-3))
    give(desk.context, listed("AFRG"), on=TODAY)
    assert "added" in person.news()
    desk.amend(inserted(row("AFRG", min_block_tes="50", tick_size="0.0001")), on=TODAY)
    assert person.news() == ""


def test_a_confirmation_is_no_message_unless_it_is_asked_for(person):
    confirmed = {"counts": {"product.changed": 1}, "severity": "low"}
    assert person.news([event("amendment.confirmed", **confirmed)]) == ""
    person.wants(types="amendment.confirmed")
    assert "confirmed by Eurex's product list" in person.news([event("amendment.confirmed", **confirmed)])


@pytest.mark.parametrize("channel", ["slack", "teams"])
@ONE_DATABASE
def test_a_line_that_a_message_had_no_room_for_was_not_told(context, hook, channel):
    subscriptions.add(context, channel, hook.url)
    moves = many(300, table="product_list", basis="list", effective_date=TODAY)
    publish(context, moves)
    publish(context, [amended("P000"), amended("P299")])
    deliver_due(context)
    assert set(re.findall(r"P\d{3}", str(hook.requests[1].json))) == {"P299"}


@ONE_DATABASE
def test_a_message_that_was_given_up_was_not_told(context, slack, clock):
    subscriptions.add(context, "slack", slack.url)
    publish(context, [moved(name="Refused AG")])
    publish(context, [amended()])
    accept = slack.decide
    slack.decide = lambda request: 400 if "Refused" in str(request.json) else accept(request)
    deliver_due(context)
    assert "Air France-KLM" in str(slack.requests[-1].json)


@ONE_DATABASE
def test_a_needless_message_is_done_without_an_attempt_and_can_be_replayed(context, slack):
    subscriptions.add(context, "slack", slack.url)
    publish(context, [moved()])
    [late] = publish(context, [amended()])
    deliver_due(context)
    assert [(each.status, each.attempts) for each in list_deliveries(context)] == [
        ("delivered", 0),
        ("delivered", 1),
    ]
    replay(context, event=late)
    deliver_due(context)
    assert len(slack.texts) == 2


@ONE_DATABASE
def test_a_new_target_has_been_told_nothing(context, slack, hook):
    subscriptions.add(context, "slack", hook.url, name="desk")
    publish(context, [moved()])
    deliver_due(context)
    subscriptions.edit(context, "desk", target=slack.url)
    publish(context, [amended()])
    deliver_due(context)
    assert len(slack.texts) == 1


# Retractions


def corrected(wrong, right):
    return [with_data(retraction(wrong), replaced_by=right.id), right]


def test_a_retraction_reaches_whoever_got_its_event_with_its_replacement(person, hook):
    subscriptions.add(person.context, "webhook", hook.url, name="program")
    wrong = changed(new="57")
    person.news([wrong])
    person.wants(products="SIE")
    subscriptions.edit(person.context, "program", filter=Filter(products=["SIE"]))
    events = corrected(wrong, changed(correction="not minimum block trade size 50 → 57"))
    assert "50 → 75 (not minimum block trade size 50 → 57" in person.news(events)
    assert hook.ids == [wrong.id, *(each.id for each in events)]


def test_a_person_hears_nothing_of_the_retraction_of_what_their_filter_kept_back(person, hook):
    person.wants(min_severity="high")
    subscriptions.add(person.context, "webhook", hook.url, filter=Filter(min_severity="high"))
    wrong = changed(new="57")
    events = corrected(wrong, changed(correction="not minimum block trade size 50 → 57"))
    assert person.news([wrong], with_summary(events)) == ""
    assert hook.ids[:2] == [each.id for each in events]


def test_a_withdrawal_reaches_a_reader_who_came_after_its_event(desk, slack, mail_server):
    desk.amend(RAISE, on=day(9))
    person = Person(desk.context, "slack", slack, mail_server)
    withdraw(desk.context, desk.last.sha256)
    assert "no longer holds" in person.news()


def test_the_retraction_of_a_review_does_not_reach_a_reader_who_came_after_it(desk, slack, mail_server):
    review = event("review.needed", reason="It cannot be read.")
    publish(desk.context, [review])
    desk.context.clock.advance(days=1)
    person = Person(desk.context, "slack", slack, mail_server)
    assert person.news([retraction(review)]) == ""


def test_an_update_reaches_whoever_got_the_notice(person):
    person.wants(min_severity="high")
    told = notice()
    person.news([told])
    assert "called off" in person.news([notice(updates=told.id, called_off=True, severity="low")])


# Fields that must be named


def test_a_position_limit_reaches_only_those_who_name_it(person, hook, other_hook):
    subscriptions.add(person.context, "webhook", hook.url)
    subscriptions.add(person.context, "webhook", other_hook.url, filter=Filter(fields=["position_limit"]))
    limit, new = moved(field="position_limit"), product_event("product.added", values={"position_limit": "5"})
    taken_back = retraction(limit)
    assert person.news([limit], [taken_back]) == ""
    assert "added" in person.news([new])
    assert (hook.ids, other_hook.ids) == ([new.id], [limit.id, taken_back.id])
    person.wants(fields="position_limit")
    assert "position limit 50 → 75" in person.news([moved(field="position_limit")])


def test_an_undated_change_is_never_said_to_be_in_force(person, clock):
    text = person.news(with_summary([amended(undated=True)], undated=True, effective_date=TODAY))
    assert "Date unknown" in text
    assert not re.search("today|in effect|effective", text, re.IGNORECASE)
    clock.advance(days=1)
    assert person.news() == ""


def test_a_spared_move_that_the_list_took_back_is_not_said_to_hold_once_the_amendment_does(person):
    person.news([amended("AFRG", "min_block_tes", "50", "75", on=-1)])
    news = person.news([moved(on=-5)], [moved(old="75", new="50", on=-3)])
    assert "75 → 50" in news
    assert "Still holds" not in news


def test_a_late_move_is_held_against_what_was_told_under_the_former_id(person):
    person.news([amended("AFRG", "min_block_tes", "50", "75")])
    person.news([moved("AFRH", "product_id", "AFRG", "AFRH", on=-9)])
    assert "Changed again" in person.news([moved("AFRH", old="60", new="50", on=-3)])
