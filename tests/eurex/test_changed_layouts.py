"""What a changed layout does to each reader, on the pages of the local stand-in."""

from datetime import date

import pytest

from notifier.demo import pages
from notifier.demo.pages import DemoCircular, File
from notifier.eurex.circular import read_circular
from notifier.eurex.errors import LayoutError, Missing
from notifier.eurex.listing import read_listing, read_search_path
from notifier.eurex.rulebook_pages import read_rules_page

URL = "https://eurex.example/ex-en/find/circulars"
FILE = File(700, "attachment.pdf", b"%PDF-1.7", listed=date(2026, 7, 27))
NOTICES = [
    DemoCircular(2, "064/26", "New block sizes", date(2026, 10, 2), files=[FILE]),
    DemoCircular(1, None, "A newsflash", date(2026, 10, 1)),
]
LISTING = pages.listing(NOTICES, 2, "/ex-en/find/circulars/7!search", has_next=False)
CIRCULAR = pages.circular(NOTICES[0])


def changed(html, *swaps):
    for old, new in swaps:
        assert old in html
        html = html.replace(old, new)
    return html.encode()


def test_the_search_path_is_not_that_of_the_whole_site():
    header = '<body><header><form class="on-site-search-form" action="/ex-en/1!search"></form></header>'
    assert read_search_path(changed(LISTING, ("<body>", header)), URL) == "/ex-en/find/circulars/7!search"


@pytest.mark.parametrize(
    "old", ["teasable-search-result-link", "search-result-date", "search-result-description", "href="]
)
def test_a_listing_whose_cards_cannot_be_read_is_no_empty_listing(old):
    with pytest.raises(LayoutError):
        read_listing(changed(LISTING, (old, "renamed")), URL)


@pytest.mark.parametrize(
    ("swap", "cards", "flaw"),
    [(("result-counter", "hits"), 2, "no result counter"), (("Oct 02, 2026", "today"), 1, "1 of its cards")],
)
def test_a_partly_changed_listing_gives_its_cards_and_names_the_flaw(swap, cards, flaw):
    listing = read_listing(changed(LISTING, swap), URL)
    assert len(listing.cards) == cards
    assert flaw in listing.flaw


@pytest.mark.parametrize("reader", [read_listing, read_search_path, read_circular, read_rules_page])
def test_a_page_that_is_headed_error_is_a_missing_one(reader):
    with pytest.raises(Missing):
        reader(changed(CIRCULAR, ("New block sizes", "Error 404")), URL)


def test_the_former_spelling_of_the_date():
    html = changed(CIRCULAR, ("Oct 02, 2026", "12 Nov 2025"))
    assert read_circular(html, URL).released == date(2025, 11, 12)


@pytest.mark.parametrize("swaps", [[("dbx-linklist", "files")], [("dbx-linklist", "x"), ("aside", "div")]])
def test_attachments_are_found_when_their_list_is_renamed(swaps):
    assert len(read_circular(changed(CIRCULAR, *swaps), URL).attachments) == 1


def test_a_file_linked_twice_counts_once_and_two_files_under_one_blob_twice():
    link = '<a class="dbx-linklist__link" href="/resource/blob/700/0/data/other.pdf">Other</a>'
    html = changed(CIRCULAR, ("</aside>", f"{link}{link}</aside>"))
    blobs = [file.blob for file in read_circular(html, URL).attachments]
    assert len(blobs) == len(set(blobs)) == 2


def test_without_its_heading_the_history_is_not_taken_for_editions():
    history = [File(year, "old.pdf", b"%PDF-1.4", listed=date(year, 1, 5)) for year in range(2000, 2020)]
    html = pages.rules([FILE], history)
    assert len(read_rules_page(changed(html), URL).history) == 20
    with pytest.raises(LayoutError, match="Amendment history"):
        read_rules_page(changed(html, ("Amendment history", "Archive")), URL)
