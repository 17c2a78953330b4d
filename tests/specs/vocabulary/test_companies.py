import pytest

from notifier.specs.vocabulary.companies import by_name, can_be_misread, can_be_one_company, short_name


@pytest.mark.parametrize(
    ("name", "other", "goes_on", "is_misread", "in_a_notice"),
    [
        ("Deutsche Börse AG", "Deutsche Boerse AG", True, True, "named"),
        ("Nestlé S.A.", "Nestle SA", True, True, "named"),
        ("Allianz SE", "Alllanz SE", False, True, None),
        ("Allianz SE", "OPT ON ALLIANZ", False, False, "named"),
        ("ING Groep N.V.", "ING", True, False, "named"),
        ("Fiat SpA", "Fiat Chrysler N.V.", True, False, "near"),
        ("Deutsche Bank AG", "Deutsche Bk", True, False, None),
        ("Banco Santander SA", "Banco BPM SpA", False, False, None),
    ],
)
def test_each_question_takes_its_own_likeness(name, other, goes_on, is_misread, in_a_notice):
    named, near = by_name(name, {"ABCD": [other]})
    assert (can_be_one_company(name, other), can_be_misread(other, name)) == (goes_on, is_misread)
    assert ("named" if named else "near" if near else None) == in_a_notice


@pytest.mark.parametrize(
    ("name", "short"),
    [("Air France-KLM", "Air France-KLM"), ("Tesla, Inc.", "Tesla"), ("Volvo AB - B", "Volvo"), ("BP", "")],
)
def test_a_sentence_leaves_out_the_end_of_a_name(name, short):
    assert short_name(name) == short
