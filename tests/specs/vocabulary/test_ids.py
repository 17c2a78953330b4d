import pytest

from notifier.specs.vocabulary import ids

KNOWN = {"BMW", "RWE", "ROG1/2/4/5"}


@pytest.mark.parametrize(
    ("text", "in_clause", "in_notice", "beside_a_date"),
    [
        ("FDAX and BMW", "FDAX BMW", "FDAX BMW", "BMW FDAX"),
        ("JPY 100 or HUF 5 until 22:00 MESZ in TES", "", "", ""),
        ("the unknown XYZ", "", "XYZ", "XYZ"),
        ("RWE AG", "RWE", "", "RWE"),
        ("ROG1/2/4/5", "ROG1/2/4/5", "ROG1 ROG2 ROG4 ROG5", "ROG1/2/4/5"),
        ("DBW1,2", "DBW1", "DBW1 DBW2", "DBW1"),
        ("Options on FEU3 (OEU3)", "OEU3", "FEU3 OEU3", "FEU3 OEU3"),
        ("Euro-FGBL", "", "", "FGBL"),
        ("a ratio of 10/3", "", "", ""),
    ],
)
def test_each_text_has_its_own_policy(text, in_clause, in_notice, beside_a_date):
    assert ids.ids_in_clause(text, KNOWN) == in_clause.split()
    assert ids.ids_in_notice(text) == in_notice.split()
    assert ids.likely_codes_in(text) == set(beside_a_date.split())


def test_the_digits_of_an_id_are_no_figures():
    assert ids.without_ids("DBW1,2 and 1COV: EUR 100").split() == ["and", ":", "EUR", "100"]


def test_an_isin_is_a_whole_word():
    assert ids.isins_in_text("(DE0007164600), XDE0007164600") == ["DE0007164600"]
    assert not ids.is_isin("DE0007164600 ")
