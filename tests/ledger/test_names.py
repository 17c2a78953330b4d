import pytest

from tests.support.desk import JAN_20, brief
from tests.support.pdfs import inserted, row, struck


def test_a_struck_name_that_was_wrapped_inside_a_word_is_told_as_it_is_stored(desk):
    desk.edition(row("DAIF", name="Daimler AG"))
    events = desk.amend(row("DAIF", name="[-Dai Mler AG-] {+Mercedes-Benz Group AG+}"))
    assert [change.old for event in events for change in event.data.changes.values()] == ["Daimler AG"]


def type_over(desk, old_name, new_name):
    desk.edition(row("OLDF", name=old_name, cash_market="XMAD"))
    name = f"[-{old_name}-] {{+{new_name}+}}"
    events = desk.amend(row("[-OLDF-]{+NEWF+}", name=name, cash_market="[-XMAD-]{+XMIL+}"))
    return [event[:2] for event in brief(events)]


@pytest.mark.parametrize(
    ("old_name", "new_name"),
    [
        ("Banco Santander SA", "Banco BPM SpA"),
        ("Bank of America Corp.", "Bank of Ireland Group PLC"),
        ("Royal Bank of Canada", "Royal Bank of Scotland PLC"),
        ("Groupe Bruxelles Lambert SA", "Groupe Eurotunnel SE"),
        ("Siemens Gamesa S.A.", "Siemens Energy AG"),
        ("AB Volvo", "AB Science SA"),
    ],
)
def test_a_row_typed_over_with_a_company_of_the_same_first_word_is_another_product(desk, old_name, new_name):
    assert type_over(desk, old_name, new_name) == [("removed", "OLDF"), ("added", "NEWF")]


@pytest.mark.parametrize(
    ("old_name", "new_name"),
    [
        ("Unilever N.V.", "Unilever PLC"),
        ("Fiat SpA", "Fiat Chrysler Automobiles N.V."),
        ("Banco de Sabadell SA", "Banco Sabadell S.A."),
        ("Deutsche Boerse AG", "Deutsche Börse SE"),
        ("Julius Baer Holding AG", "Julius Baer Gruppe AG"),
        ("Banco Bil bao Vizcaya SA", "Banco Bilbao Vizcaya Argentaria SA"),
        ("Uniqa Ins.Group AG", "Uniqa Insurance Group SE"),
        ("Henkel AG & Co. KGaA Vz", "Henkel Pref"),
    ],
)
def test_a_company_that_moves_to_another_market_and_id_stays_one_product(desk, old_name, new_name):
    assert type_over(desk, old_name, new_name) == [("changed", "NEWF")]


def test_a_new_name_and_id_in_the_same_market_are_a_renaming(desk):
    desk.edition(row("OLDF", name="Zurich Financial AG"))
    renamed = row("[-OLDF-]{+NEWF+}", name="Zurich [-Financial-] {+Insurance+} AG")
    assert [event[:2] for event in brief(desk.amend(renamed))] == [("changed", "NEWF")]


def test_an_id_that_is_struck_and_inserted_for_a_company_of_the_same_first_word_is_handed_on(desk):
    santander = row("BANF", name="Banco Santander SA", cash_market="XMAD")
    bpm = row("BANF", name="Banco BPM SpA", cash_market="XMIL")
    desk.edition(santander)
    assert brief(desk.amend(struck(santander), inserted(bpm))) == [("removed", "BANF"), ("added", "BANF")]


@pytest.mark.parametrize(
    ("printed", "expected"), [("Deutsche Post AG", [("added", "DEUF")]), ("Deutsche Bk", [])]
)
def test_an_edition_lags_behind_a_removal_only_if_it_prints_that_company(desk, printed, expected):
    desk.edition(row("DEUF", name="Deutsche Bank AG"))
    desk.amend(struck(row("DEUF", name="Deutsche Bank AG")))
    assert brief(desk.edition(row("DEUF", name=printed), on=JAN_20)) == expected
