from datetime import date

import pytest

from notifier.errors import ConflictError, InputError
from notifier.ingest import propose_postponement, reread, withdraw
from notifier.reading.read import read_document
from notifier.specs.origin import Origin
from notifier.specs.wording import describe
from notifier.use_cases import catalogue, reviews
from tests.support.desk import NEXT_YEAR, Desk, brief, futures
from tests.support.pdfs import amendment, closing, inserted, row, struck

FEBRUARY, BETWEEN = date(2027, 2, 1), date(2027, 1, 20)
RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")
CLAUSE = ("1.3.5 Price Gradations", "The smallest price change of FESX is [-0.5-]{+1+} point.")


def publish(desk, day, *rows, prose=(), **origin):
    language = origin.pop("language", "en")
    tables = [futures(*rows)] if rows else []
    return desk.ingest(amendment(*tables, *prose, closing(day), as_of=day, language=language), **origin)


def accept(desk):
    [item] = reviews.list_reviews(desk.context)
    return reviews.resolve(desk.context, item.event.id, {}, accept=True)


def pending(desk):
    return sorted(
        (str(e.data.effective_date), e.data.product_id or "clause") for e in catalogue.upcoming(desk.context)
    )


def test_the_same_redline_for_a_later_day_is_one_review_that_moves_rows_and_prose(context):
    desk, rows = Desk(context), (RAISED, struck(row("BAYF")), inserted(row("NEWF")))
    desk.edition(row("AFRG"), row("BAYF"))
    publish(desk, NEXT_YEAR, *rows, prose=CLAUSE)
    publish(desk, NEXT_YEAR, *rows, row("FILA"), language="de")
    assert brief(publish(desk, FEBRUARY, *rows, prose=CLAUSE)) == [("needed", None)]
    assert desk.value("AFRG", on=BETWEEN) == "75"
    events = accept(desk)
    assert {e.data.correction for e in events if e.type != "event.retracted"} == {
        "now on 1 February, not 11 January"
    }
    assert pending(desk) == [("2027-02-01", one) for one in ("AFRG", "BAYF", "FESX", "NEWF", "clause")]
    assert [desk.value(one, on=BETWEEN) for one in ("AFRG", "BAYF", "NEWF")] == ["50", "50", "unlisted"]
    assert [result.events for result in reread(context, read=read_document)] == [[]] * 4


def test_only_what_is_repeated_is_postponed(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    publish(desk, NEXT_YEAR, RAISED | {"currency": "[-EUR-]{+CHF+}"}, struck(row("BAYF")))
    publish(desk, FEBRUARY, RAISED)
    accept(desk)
    assert (desk.value("AFRG", on=BETWEEN), desk.value("AFRG", "currency", BETWEEN)) == ("50", "CHF")
    assert (desk.value("BAYF", on=BETWEEN), desk.value("AFRG", on=FEBRUARY)) == ("unlisted", "75")


def test_an_original_that_turns_up_after_its_postponement_is_asked_about_too(desk):
    desk.edition(row("AFRG"))
    publish(desk, FEBRUARY, RAISED, circular="002/27")
    publish(desk, NEXT_YEAR, RAISED, circular="105/26")
    accept(desk)
    assert pending(desk) == [("2027-02-01", "AFRG")]


def test_withdrawing_the_first_document_answers_the_review_and_tells_the_second(desk):
    desk.edition(row("AFRG"))
    publish(desk, NEXT_YEAR, RAISED, prose=CLAUSE)
    first = desk.last.sha256
    publish(desk, FEBRUARY, RAISED, prose=CLAUSE)
    withdraw(desk.context, first)
    assert pending(desk) == [("2027-02-01", one) for one in ("AFRG", "FESX", "clause")]
    assert reviews.count_open(desk.context) == 0


def test_a_withdrawn_document_is_retracted_stays_withdrawn_and_can_be_reinstated(context):
    desk = Desk(context)
    desk.edition(row("AFRG"), row("BAYF"))
    *told, _ = publish(desk, NEXT_YEAR, RAISED, row("BAYF", currency="[-EUR-]{+tbd+}"), prose=CLAUSE)
    sha256, pdf = desk.last.sha256, desk.data
    assert {event.data.retracts for event in withdraw(context, sha256[:10])} == {event.id for event in told}
    assert (pending(desk), reviews.count_open(context)) == ([], 0)
    with pytest.raises(ConflictError, match="withdrawn already"):
        withdraw(context, sha256)
    assert (desk.ingest(pdf), desk.last.withdrawn) == ([], True)
    assert desk.amend(row("AFRG", min_block_tes="75"), on=FEBRUARY)[0].type == "amendment.published"
    again = desk.ingest(pdf, replaces=sha256)
    assert len(brief(again)) == 4
    assert not {event.id for event in again} & {event.id for event in told}


def test_an_unclear_date_is_the_earliest_until_the_other_is_accepted(desk):
    desk.edition(row("AFRG"))
    event, review, _ = desk.amend(RAISED, on=None, announced_date=NEXT_YEAR, other_dates=(FEBRUARY,))
    assert (event.data.effective_date, "1 February 2027" in event.data.notes[0]) == (NEXT_YEAR, True)
    assert "Candidates: effective date " in describe(review)
    with pytest.raises(InputError, match="effective_date=YYYY-MM-DD"):
        reviews.resolve(desk.context, review.id, {"effective_date": "soon"})
    accept(desk)
    assert pending(desk) == [("2027-02-01", "AFRG")]
    assert [result.events for result in reread(desk.context, read=read_document)] == [[]] * 2


def test_the_command_accepts_and_withdraws(desk, notifier):
    desk.edition(row("AFRG"))
    publish(desk, date(2031, 1, 13), RAISED)
    first = desk.last.sha256
    review, _ = publish(desk, date(2031, 2, 3), RAISED)
    shown = notifier("review", "resolve", review.id, "--accept").stdout
    assert ("to 3 February 2031, from 13 January" in shown, "retracted" in shown) == (True, False)
    withdraw(desk.context, first)
    assert [event["type"] for event in notifier.json("withdraw", desk.last.sha256)] == ["event.retracted"]


def test_once_postponed_a_change_goes_with_the_later_document_and_with_its_values(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    publish(desk, NEXT_YEAR, RAISED, row("BAYF", contract_size="[-100-]{+10+}"), prose=CLAUSE)
    publish(desk, FEBRUARY, RAISED, row("BAYF", contract_size="[-100-]{+1000+}"), prose=CLAUSE)
    later = desk.last.sha256
    accept(desk)
    assert [desk.value("BAYF", "contract_size", day) for day in (BETWEEN, FEBRUARY)] == ["100", "1000"]
    withdraw(desk.context, later)
    assert [event for result in reread(desk.context, read=read_document) for event in result.events] == []
    assert pending(desk) == []


def test_a_postponement_without_a_date_is_answered_by_the_circular_that_gives_one(desk):
    publish(desk, NEXT_YEAR, RAISED, circular="101/26")
    for number, day in (("102/26", None), ("103/26", FEBRUARY)):
        origin = Origin(number, url=f"http://site/{number}", circular=number)
        propose_postponement(desk.context, origin, "101/26", day, cancelled=False, text="It is put off.")
    accept(desk)
    assert pending(desk) == [("2027-02-01", "AFRG")]


def in_words(desk, number, postponed, day):
    origin = Origin(f"Circular {number}", f"https://eurex.invalid/{number}", number)
    return propose_postponement(desk.context, origin, postponed, day, cancelled=False, text="Postponed.")


def test_a_postponement_in_words_moves_a_clause_that_has_a_day_of_its_own(desk):
    own_day = "The amendment to section 1.3.5 shall take effect on 20 January 2027."
    publish(desk, NEXT_YEAR, RAISED, prose=(*CLAUSE, own_day), circular="101/26")
    assert ("2027-01-20", "clause") in pending(desk)
    in_words(desk, "102/26", "101/26", FEBRUARY)
    accept(desk)
    assert {day for day, _ in pending(desk)} == {"2027-02-01"}


def test_a_new_date_with_its_redline_answers_a_postponement_without_one(desk):
    publish(desk, NEXT_YEAR, RAISED, circular="101/26")
    in_words(desk, "102/26", "101/26", None)
    publish(desk, FEBRUARY, RAISED, circular="103/26")
    assert in_words(desk, "103/26", "101/26", FEBRUARY) == []
    accept(desk)
    assert (pending(desk), in_words(desk, "103/26", "101/26", FEBRUARY)) == ([("2027-02-01", "AFRG")], [])


def test_a_repeated_redline_does_not_silence_words_about_another_circular(desk):
    publish(desk, NEXT_YEAR, RAISED, circular="101/26")
    publish(desk, NEXT_YEAR, struck(row("BAYF")), circular="102/26")
    publish(desk, FEBRUARY, RAISED, circular="103/26")
    assert brief(in_words(desk, "103/26", "102/26", FEBRUARY)) == [("needed", None)]
