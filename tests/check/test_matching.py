"""Which product a row is about, and what is said of those that are unknown."""

import pytest

from notifier.use_cases.check.export import as_csv
from tests.support.desk import JAN_6
from tests.support.lists import give, listed
from tests.support.pdfs import row

SHARE, FUTURE, OTHER = "FR001400J770", "DE000A0G9CW4", "DE000A0C39J9"


@pytest.fixture
def with_list(desk):
    give(
        desk.context,
        listed("AFRG", name="Air France", product_isin=FUTURE, underlying_isin=SHARE),
        listed("AFR", name="Air France", product_isin=SHARE, underlying_isin=SHARE, contract_size="10"),
        listed("ALVF", name="Allianz", product_isin=OTHER),
        on=JAN_6,
    )


def test_a_wrong_id_beside_a_right_isin(with_list, checked):
    assert checked("ID,ISIN,Size", f"AFRX,{FUTURE},50", f"XXXX,{SHARE},10") == [
        "AFRG product_id AFRX>AFRG 2025-01-06",
        "AFRG contract_size 50>100 2025-01-06",
        "AFR product_id XXXX>AFR 2025-01-06",
    ]
    assert checked("ID,Underlying ISIN", f"AFGG,{SHARE}") == ["AFRG product_id AFGG>AFRG 2025-01-06"]
    assert checked.report.differences[0].remark.endswith("which also fits AFR.")


def test_the_other_cells_decide_between_an_id_and_another_products_isin(with_list, checked):
    assert checked("ID,ISIN,Name", f"ALVF,{FUTURE},Air France") == ["AFRG product_id ALVF>AFRG 2025-01-06"]
    assert checked("ID,ISIN", f"ALVF,{FUTURE}") == [f"ALVF product_isin {FUTURE}>{OTHER} 2025-01-06"]
    assert checked.report.differences[0].remark == "Your ISIN is that of AFRG."


def test_a_key_of_the_teams_own_is_no_wrong_id(with_list, checked):
    assert checked("ID,ISIN", f"17,{FUTURE}") == []
    assert checked.report.notes[0].startswith("“ID” is not checked for 17")


def test_an_unknown_product_is_not_taken_for_another_on_its_share(with_list, checked):
    assert checked("ID,Product ISIN,Underlying ISIN", f"AFRP,DE000A0G9XX1,{SHARE}", "ALVF,,") == []
    assert checked.report.unknown_products == ["AFRP"]
    share = listed("ALVF")["UNDERLYING_ISIN"]
    for headings in ("ID,Product ISIN,Desk", "ID,ISIN,Type"):
        assert checked(headings, f"ALV,{share},Option", "ALVF,,") == []
        assert checked.report.unknown_products == ["ALV"]


def test_many_unknown_products_are_counted_and_only_the_spreadsheet_has_them_all(desk, checked):
    desk.edition(row("AFRG"))
    unknown = [f"X{number:03},{'Index futures' if number else 'Bond futures'},1" for number in range(100)]
    checked("ID,Type,Size", *["AFRG,Future,10"] * 21, *unknown)
    report = checked.report
    named, by_kind, why = report.caveats
    assert (report.summary, report.by_field) == (
        "21 of 121 rows checked: 21 wrong.",
        "By field: contract size (21).",
    )
    assert named.endswith("X011 and 88 more.")
    assert by_kind == "Those by kind: Index futures (99), Bond futures (1)."
    assert why.startswith("No product list is stored")
    assert "Note,X099,,,,,,,line 122,,,Product not known (Index futures)." in as_csv(report, None).decode()
