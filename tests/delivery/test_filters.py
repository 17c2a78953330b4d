import pytest

from notifier.delivery.filters import Filter
from notifier.delivery.subscriptions.watch_list import read_watch_list
from notifier.errors import InputError
from tests.support.events import changed, event, product_event, retraction, review, with_summary

NARROW = {"types": "product.added", "min_severity": "high", "fields": "currency", "tables": "stock_options"}


@pytest.mark.parametrize(
    ("criteria", "passes", "fails"),
    [
        ({"products": "afrg, bas"}, changed(), changed("SIE")),
        ({"products": "ROG4"}, changed("ROG1/2/4/5"), changed("ROG")),
        ({"products": "ROG1/2/4/5"}, changed("ROG1/2/4"), changed("ROG3")),
        ({"products": "OLD"}, changed("NEW", "product_id", "OLD", "NEW"), changed("NEW")),
        ({"products": "FDAX"}, event("clause.changed", product_ids=["FDAX"]), event("clause.changed")),
        ({"groups": "FR01"}, changed(), changed(group="DE01")),
        ({"groups": "DE01"}, changed(field="group_id", old="DE01", new="FR01"), changed()),
        ({"groups": "DE01"}, changed("DE01", table="trading_hours", group=None), changed(group=None)),
        ({"groups": "DE01", "products": "AFRG"}, changed(), changed("SIE")),
        ({"tables": "stock_options"}, changed(table="stock_options"), changed()),
        ({"fields": "min_block_tes"}, changed(), product_event("product.added")),
        ({"types": "product.added"}, product_event("product.added"), review("AFRG")),
        ({"min_severity": "medium"}, changed(), changed(field="name")),
        ({"products": "AFRG", "min_severity": "high"}, changed(field="currency"), changed()),
        ({"products": "AFRG", **NARROW}, review("AFRG"), review("SIE")),
        ({"products": "AFRG", **NARROW}, retraction(changed()), retraction(changed("SIE"))),
        ({"products": "AFRG", **NARROW}, review(), review(table="stock_futures")),
        ({"products": "AFRG"}, review("AFR6", candidates={"product_id": []}), review(product_ids=["FDAX"])),
        ({"groups": "DE01"}, review("SIE", group=None), review("AFRG")),
        ({"min_severity": "high", "fields": "currency"}, review("SIE"), changed()),
        ({"types": "product.changed"}, retraction(changed()), review()),
    ],
)
def test_what_passes_a_filter(criteria, passes, fails):
    wanted = Filter.of(**criteria)
    assert (wanted.matches(passes), wanted.matches(fails)) == (True, False)


def test_the_summary_comes_with_what_matches_and_never_alone():
    events = with_summary([changed(), changed("SIE")])
    assert Filter().select(events) == events
    assert Filter(products=["SIE"]).select(events) == events[1:]
    assert Filter(products=["BAS"]).select(events) == []
    assert Filter(products=["SIE"], types=["amendment.published"]).select(events) == events[2:]


@pytest.mark.parametrize(
    ("criteria", "message"),
    [
        ({"tables": "stock_future"}, "tables: 'stock_future' is unknown. Did you mean stock_futures"),
        ({"min_severity": "9"}, "Choose from low, medium, high"),
        ({"products": "AFRG!"}, "'AFRG!' is not an ID"),
        ({"groups": [1]}, "groups: must be a list of words"),
    ],
)
def test_a_mistyped_filter_is_named(criteria, message):
    with pytest.raises(InputError, match=message):
        Filter.of(**criteria)


@pytest.mark.parametrize(
    "content",
    [
        b"AFRG\nBAS\n",
        b"# my desk\r\nafrg  # Air France\r\n\r\nBAS\r\nAFRG",
        b'"AFRG", "BAS"',
        b"AFRG BAS",
        "Watch list\n\nName;Product ID\nAir France;AFRG\n;\nBASF SE;BAS\n".encode("utf-16"),
        b'\xef\xbb\xbfproduct_id,name\nAFRG,"Air, France"\nBAS,BASF\n',
    ],
)
def test_a_watch_list_is_read_as_people_save_it(tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    assert read_watch_list(tmp_path / "list") == ["AFRG", "BAS"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("AFRG\nBAS,Air France", "line 2: 'AIR FRANCE' is not"),
        ("# none", "lists no product"),
        ("", "is empty"),
    ],
)
def test_a_bad_watch_list_is_refused_rather_than_matching_everything(tmp_path, content, message):
    (tmp_path / "list").write_text(content)
    with pytest.raises(InputError, match=message):
        read_watch_list(tmp_path / "list")
