"""Which rows are one product, and which product a person means."""

import pytest

from notifier.store import records
from tests.record.support import Office, in_list, jan
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

RENAMED = row("AFRG", name="AFRG AG") | {"product_id": "[-AFRG-]{+AFRH+}"}
ISIN = "FR001400J770"


def as_afrh(**cells):
    return in_list("AFRG", **cells) | {"PRODUCT_ID": "AFRH"}


def ids(found):
    return [record.product_id for record in found]


def test_a_product_is_found_by_whatever_names_it(context):
    office = Office(context)
    office.edition(row("AFRG", name="Société Aérienne"))
    on_the_share = {"underlying_isin": ISIN, "name": "FUT ON AIR 100%"}
    office.list(
        in_list("AFRG", reuters_code="0#AFRG:", **on_the_share), in_list("AFR", **on_the_share), on=jan(6)
    )
    for wanted in (" afrg ", "0#afrg:", "AFRG=A GR Equity", "société aérienne"):
        assert ids(office.find(wanted, jan(6))) == ["AFRG"], wanted
    for wanted in (ISIN.lower(), "fut on air 100%"):
        assert ids(office.find(wanted, jan(6))) == ["AFR", "AFRG"], wanted
    for wanted in ("", "%", "EUR", "AF", "A\0"):
        assert office.find(wanted, jan(6)) == [], wanted


def test_a_pending_or_former_id_or_name_finds_its_product(office):
    office.edition(row("AFRG"))
    office.amend(RENAMED)
    office.amend(row("AFRH", name="[-AFRG AG-]{+AFRG SE+}"), on=jan(20))
    assert [ids(office.find(wanted, jan(8))) for wanted in ("AFRH", "AFRG SE")] == [["AFRG"]] * 2
    assert office.pending("AFRH", jan(8))[0] == ("product_id", "AFRG", "AFRH", jan(13), "announced")
    assert [ids(office.find(wanted, jan(20))) for wanted in ("AFRG", "AFRG AG")] == [["AFRH"]] * 2


def test_a_product_that_is_only_known_by_its_change_of_id_has_the_old_one_until_then(office):
    office.amend(RENAMED)
    assert [ids(office.find(wanted, jan(8))) for wanted in ("AFRG", "AFRH")] == [["AFRG"]] * 2
    assert ids(office.all(jan(8))) + ids(office.all(jan(13))) == ["AFRG", "AFRH"]


def test_a_former_isin_finds_its_product(office):
    office.list(in_list("AFRG", underlying_isin=ISIN), on=jan(6))
    office.list(in_list("AFRG"), on=jan(8))
    assert office.record(ISIN, jan(8)).former_isins == {ISIN: "underlying_isin"}


@pytest.mark.parametrize("follows_on", [10, 13, 15])
def test_the_list_may_follow_a_change_of_id_on_another_day(office, follows_on):
    office.edition(row("AFRG"))
    office.list(in_list("AFRG"), on=jan(6))
    office.amend(RENAMED)
    office.list(as_afrh(), on=jan(follows_on))
    for day, product_id in ((12, "AFRG"), (13, "AFRH")):
        [record] = [record for record in office.all(jan(day)) if record.name == "AFRG AG"]
        assert (record.product_id, record.tables) == (product_id, ["stock_futures", "product_list"])


def test_an_id_that_is_given_again_means_its_present_holder(office):
    office.edition(row("AFRG"))
    office.amend(struck(row("AFRG")))
    office.amend(inserted(row("AFRG", name="Other Holding SE", contract_size="10")), on=jan(27))
    names = [office.record("AFRG", jan(day)).name for day in (12, 20, 27)]
    assert names == ["AFRG AG", "Other Holding SE", "Other Holding SE"]
    assert ids(office.all(jan(27))).count("AFRG") == 1


def test_a_weekly_has_the_terms_of_its_family_and_its_own_isin(office):
    office.ingest(consolidated(table("stock_options", row("ROG1/2/4"))))
    office.list(in_list("ROG2"), on=jan(6))
    office.ingest(amendment(table("stock_options", row("ROG1/2/4", min_block_tes="[-50-]{+75+}"))))
    weekly = office.record("ROG2", jan(13))
    assert (weekly.product_id, weekly.values["min_block_tes"], "product_isin" in weekly.terms) == (
        "ROG2",
        "75",
        True,
    )
    assert ids(office.find("ROG4", jan(13))) == ["ROG1/2/4"]


def test_a_weekly_that_the_list_has_removed_is_not_taken_for_its_family(office):
    office.ingest(consolidated(table("stock_options", row("ROG1/2/4"))))
    office.list(in_list("ROG1"), in_list("ROG2"), on=jan(6))
    for day in (7, 8):
        office.list(in_list("ROG1"), on=jan(day))
    gone = office.record("ROG2", jan(8))
    assert (gone.product_id, gone.listed) == ("ROG2", False)


def test_leaving_a_table_of_thresholds_is_a_change_and_no_delisting(office):
    office.ingest(consolidated(table("stock_options", row("AFR")), table("option_threshold", row("AFR"))))
    office.ingest(amendment(table("option_threshold", struck(row("AFR")))))
    assert ("premium_threshold", "0.5", None, jan(13), "announced") in office.pending("AFR", jan(12))
    after = office.record("AFR", jan(13))
    assert (after.listed, "premium_threshold" in after.terms, after.tables) == (
        True,
        False,
        ["stock_options"],
    )


def test_all_records_are_the_same_in_whatever_portions_they_are_made(office, monkeypatch):
    office.edition(row("AFRG"), row("ZALF"))
    office.list(in_list("AFRG"), in_list("ZALF"), on=jan(6))
    office.amend(row("ZALF") | {"product_id": "[-ZALF-]{+AALF+}"})
    at_once = office.all(jan(13))
    monkeypatch.setattr(records, "_AT_A_TIME", 3)
    assert office.all(jan(13)) == office.all(jan(13), [*ids(at_once), "ZALF"]) == at_once
    assert ids(at_once) == sorted(set(ids(at_once)) - {"ZALF"})
