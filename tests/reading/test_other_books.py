"""Another rule book changes no spec, alone or bound in. An amendment that cites one loses nothing."""

import io

import pypdfium2
import pytest

from notifier.reading.read import read_document
from tests.reading.dating.amendments import FEB, HEADER, JAN, LEGEND, futures, options, text_of
from tests.support import pdfs
from tests.support.pdfs import GAP, NEW_PAGE, Grid, closing
from tests.support.word import paragraph, word_file, xml_of

TITLES = [
    "Product-Specific Supplement",
    "PRODUCT SPECIFIC SUPPLEMENT for Equity Index Futures",
    "Price List of Eurex Clearing AG",
    "Conditions for Utilization of the Eurex Trade Entry Services",
    "Implementation Regulations of Eurex Deutschland",
    "Chapter II of the Clearing Conditions of Eurex Clearing AG",
    "Amendments to the Exchange Rules of Eurex Deutschland",
    "Attachment 2: Liquidity Provider Agreement",
    "Produktspezifischer Anhang",
    "Durchführungsbestimmungen der Eurex Deutschland",
    "Bedingungen für die Nutzung der Eurex-Trade-Entry-Services",
    "Zwölfte Änderungssatzung zu der Börsenordnung",
    "Preisverzeichnis der Eurex Clearing AG",
    "Eurex03e",
    "Equity Index Futures – Product-Specific Supplement",
    "General Supplement to the Liquidity Provider Agreement",
    "PSS Equity Index 70 – EURO STOXX 50 Index Options",
    "General Conditions for Participation",
    "Annex 1 to Eurex Circular 105/26: Price List of Eurex Clearing AG",
    "Attachment to Eurex Circular 105/26 – Updated sections of the Clearing Conditions",
    "Anhang 2 zu Eurex-Rundschreiben 105/26 Geänderte Abschnitte des Preisverzeichnisses",
]
SUPPLEMENT, PRICE_LIST = TITLES[0], TITLES[2]
FOREIGN = (
    "2.1.1 Terms",
    "For futures contracts on FESX, the minimum block trade size is [-50-]{+75+} contracts.",
)
IN_MARCH = "The amendment takes effect on 22 March 2027."
TICK = ("1.3.5 Price Gradations", "The tick of a futures contract is [-0.5-]{+1+} point.")
HOURS = "Trading in a futures contract ends at [-12:00-]{+13:00+} CET."
PAGE_BREAK = paragraph('<w:r><w:br w:type="page"/></w:r>')


def pdf(*blocks, header=True):
    return pdfs.document(*blocks, as_of=JAN, header=header)


def word(*blocks, header=True):
    parts = (PAGE_BREAK if block is NEW_PAGE else block for block in blocks)
    return word_file(*parts, legend=False, as_of="18.01.2027", **({} if header else {"header": ""}))


def text(*blocks, header=True):
    lines = text_of(*blocks).split("\n")
    return "\n".join([*(lines[:3] if header else []), *lines[6:]]).encode()


def bound(*files):
    whole, data = pypdfium2.PdfDocument.new(), io.BytesIO()
    for file in files:
        whole.import_pages(pypdfium2.PdfDocument(file))
    whole.save(data)
    return data.getvalue()


def said(data):
    """All that the specs take from a file."""
    found = read_document(data, "file")
    rows = [(row.product_id, row.values, row.before, row.fused, row.effective_date) for row in found.rows]
    clauses = [(each.section, each.before, each.after, each.effective_date) for each in found.clauses]
    return found.kind, found.effective_date, found.other_dates, rows, clauses, found.unread


every_format = pytest.mark.parametrize("write", [pdf, word, text])


@every_format
@pytest.mark.parametrize("title", TITLES)
def test_a_redline_of_another_book_is_passed_over(title, write):
    for opening in ((title, *LEGEND), (*LEGEND, GAP, title), (title, "As of 22.03.2027", "Public", *LEGEND)):
        assert said(write(*opening, *FOREIGN, header=False)) == ("other", None, [], [], [], [])


@every_format
def test_another_book_may_cite_the_specifications_and_print_their_products(write):
    citing = ("It covers the products that are named in the", HEADER, "and no others.")
    data = write(SUPPLEMENT, *LEGEND, *citing, futures(title=None), header=False)
    assert said(data) == ("other", None, [], [], [], [])


def test_the_edits_of_another_book_are_still_listed():
    data = bound(pdf(*LEGEND, *TICK), pdf(SUPPLEMENT, *LEGEND, *FOREIGN, header=False))
    assert [edit.place.page for edit in read_document(data, "file").edits] == [1, 2]


OTHER_CLOSING = "The aforementioned amendment to the Price List is hereby executed."
BOUND_IN = {
    "after the closing formula": ((futures(), closing(FEB)), (SUPPLEMENT, *FOREIGN, IN_MARCH), ()),
    "with its own legend": (TICK, (NEW_PAGE, SUPPLEMENT, *LEGEND, *FOREIGN, IN_MARCH), ()),
    "with its own code": (TICK, (NEW_PAGE, SUPPLEMENT, "Eurex08e", *FOREIGN), ()),
    "with its own formula": (TICK, (NEW_PAGE, "Price List", *FOREIGN, OTHER_CLOSING, IN_MARCH), ()),
    "over two pages": ((futures(), closing(FEB)), (NEW_PAGE, SUPPLEMENT, *FOREIGN, NEW_PAGE, HOURS), ()),
    "under a running title": (TICK, (NEW_PAGE, SUPPLEMENT, *FOREIGN, NEW_PAGE, SUPPLEMENT, HOURS), ()),
    "and yet another": (
        (futures(), closing(FEB)),
        (NEW_PAGE, SUPPLEMENT, *LEGEND, *FOREIGN, NEW_PAGE, PRICE_LIST, *LEGEND, *FOREIGN),
        (),
    ),
    "between two annexes": (
        (futures(),),
        (NEW_PAGE, SUPPLEMENT, *LEGEND, *FOREIGN, IN_MARCH),
        (NEW_PAGE, options(), closing(FEB)),
    ),
    "between two sections": (
        TICK,
        (NEW_PAGE, SUPPLEMENT, *LEGEND, *FOREIGN),
        (NEW_PAGE, "1.3.6 Close of Trading", HOURS),
    ),
    "before the last page": (
        TICK,
        (NEW_PAGE, SUPPLEMENT, *LEGEND, *FOREIGN),
        (NEW_PAGE, "2.6.4 Close of Trading", HOURS, closing(FEB)),
    ),
    "closed before the amendment goes on": (
        TICK,
        (NEW_PAGE, "Price List", *FOREIGN, OTHER_CLOSING),
        (NEW_PAGE, "2.6.4 Close of Trading", HOURS),
    ),
}


@every_format
@pytest.mark.parametrize("case", BOUND_IN)
def test_a_book_that_is_bound_in_alters_nothing(case, write):
    before, other, after = BOUND_IN[case]
    alone = said(write(*LEGEND, *before, *after))
    assert alone[0] == "amendment"
    assert said(write(*LEGEND, *before, *other, *after)) == alone


@every_format
@pytest.mark.parametrize("header", [True, False])
def test_a_book_that_is_bound_in_front_alters_nothing(header, write):
    amendment = (*LEGEND, *TICK, futures(), closing(FEB))
    both = write(SUPPLEMENT, *LEGEND, *FOREIGN, IN_MARCH, NEW_PAGE, *amendment, header=header)
    assert said(both) == said(write(*amendment, header=header))


@pytest.mark.parametrize("order", ["ab", "ba", "abc", "bab"])
@pytest.mark.parametrize("write", [pdf, text])
def test_files_that_are_joined_keep_their_own_headers(write, order):
    files = {
        "a": write(*LEGEND, *TICK),
        "b": write(PRICE_LIST, "As of 22.03.2027", *FOREIGN, header=False),
        "c": write("2.6.4 Close of Trading", HOURS),
    }
    join = bound if write is pdf else lambda *texts: b"\n\f".join(texts)
    assert said(join(*map(files.get, order))) == said(join(*map(files.get, order.replace("b", ""))))


def test_a_title_counts_where_the_running_header_stops():
    amendment = pdf(*LEGEND, *TICK, NEW_PAGE, HOURS)
    *read, unread = said(bound(amendment, pdf("Price List", FOREIGN[1], header=False)))
    assert (*read, []) == said(amendment)
    assert [line.place.page for line in unread] == [3]


@every_format
def test_a_cover_that_lists_another_book_does_not_hide_the_amendment(write):
    cover = ("Eurex Circular 118/26", "The amendments take effect on 15 February 2027.", PRICE_LIST, NEW_PAGE)
    found = read_document(write(*cover, *LEGEND, *TICK, header=False), "file")
    assert (found.kind, found.clauses[-1].section) == ("amendment", "1.3.5")


def test_a_section_of_a_word_file_is_known_by_its_header():
    end = paragraph(properties='<w:sectPr><w:headerReference w:type="default" r:id="footer"/></w:sectPr>')
    data = word_file(*FOREIGN, end, *TICK, legend=False, footer=xml_of("Price List"))
    assert said(data) == said(word_file(*TICK, legend=False))


def test_a_redline_behind_an_edition_does_not_make_it_an_amendment():
    edition = pdfs.consolidated(futures(pdfs.row("AFRG")))
    assert said(bound(edition, pdf(SUPPLEMENT, *LEGEND, *FOREIGN, header=False))) == said(edition)


MENTIONS = {
    "a sentence": ("Price List and Clearing Conditions of Eurex Clearing AG remain unaffected.",),
    "a numbered heading": ("1.3.6 Clearing Conditions of Eurex Clearing AG",),
    "a heading": ("Clearing Conditions",),
    "an inserted heading": ("{+Product-Specific Supplement+}",),
    "a heading above the next section": (PRICE_LIST, "1.3.6 Close of Trading"),
    "a heading under a numbered one": ("1.4.1 Fees", NEW_PAGE, PRICE_LIST),
    "a line that ends a sentence": ("Fees are set out in the", NEW_PAGE, PRICE_LIST, "(Part 3)."),
    "a line that starts a sentence": (PRICE_LIST, "and its annexes name the fees."),
    "a list": ("These books apply:", NEW_PAGE, PRICE_LIST, "Exchange Rules of Eurex Deutschland"),
    "an annex": ("Annex F: Implementation Regulations", "1.1.1 General"),
    "a table": (Grid([PRICE_LIST, "Part"], [["Exchange Rules", "3"]]),),
}


@every_format
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("gap", [(), (NEW_PAGE,)], ids=["amid a page", "atop a page"])
@pytest.mark.parametrize("case", MENTIONS)
def test_an_amendment_that_cites_another_book_loses_nothing(case, gap, header, write):
    blocks = (*LEGEND, *TICK, *gap, *MENTIONS[case], HOURS, "The amendment takes effect on 15 February 2027.")
    found = read_document(write(*blocks, header=header), "file")
    wording = " ".join(clause.after for clause in found.clauses)
    assert (found.kind, found.effective_date) == ("amendment", FEB)
    assert "1 point" in wording
    assert "13:00" in wording


@every_format
@pytest.mark.parametrize("before", [(), (*TICK, NEW_PAGE), (futures(), NEW_PAGE)])
def test_the_closing_formula_shows_a_full_title_to_be_a_heading(before, write):
    found = read_document(write(*LEGEND, *before, PRICE_LIST, HOURS, closing(FEB), header=False), "file")
    assert found.effective_date == FEB
    assert any("13:00" in clause.after for clause in found.clauses)


@every_format
def test_product_rows_show_a_full_title_to_be_a_heading(write):
    found = read_document(write(*LEGEND, options(), NEW_PAGE, PRICE_LIST, futures(title=None)), "file")
    assert [row.product_id for row in found.rows] == ["ADS", "AFRG", "SIEG"]


@every_format
def test_a_title_with_nothing_below_it_does_not_take_the_legend_away(write):
    assert said(write(*LEGEND, PRICE_LIST, futures(pdfs.row("AFRG")), header=False))[0] == "amendment"


@every_format
def test_a_full_title_alone_does_not_hide_the_edits_below_an_annex(write):
    found = read_document(write(*LEGEND, futures(), NEW_PAGE, PRICE_LIST, HOURS), "file")
    assert any("13:00" in clause.after for clause in found.clauses)


LISTS = [
    ("Attachment 1: Contract Specifications", "Attachment 2: Product-Specific Supplement"),
    ("Attachment 1: Price List", "Attachment 2: Updated sections of the Contract Specifications"),
    ("Attachment 1: New tick sizes", "Attachment 2: Price List"),
    ("Anhang 1: Kontraktspezifikationen", "Handelskalender", "Preisverzeichnis der Eurex Clearing AG"),
    ("1 – Contract Specifications", "2 – Product-Specific Supplement"),
    ("Contents", "Tick sizes", PRICE_LIST),
]


@every_format
@pytest.mark.parametrize("rest", [(), (futures(), closing(FEB))], ids=["prose", "with an annex"])
@pytest.mark.parametrize("entries", LISTS, ids=lambda entries: entries[0])
def test_a_list_of_contents_starts_no_book(entries, rest, write):
    found = read_document(write(*entries, *LEGEND, *TICK, *rest, header=False), "file")
    assert (found.kind, found.unread) == ("amendment", [])
    assert any("1 point" in clause.after for clause in found.clauses)


BOOK = (SUPPLEMENT, *LEGEND, *FOREIGN)
IN_DOUBT = {
    "numbers that start afresh": (*LEGEND, futures(), SUPPLEMENT, GAP, "1.1.4 Close of Trading", HOURS),
    "a full title atop a page": (*LEGEND, futures(), NEW_PAGE, PRICE_LIST, HOURS, IN_MARCH),
    "a sentence like a closing formula": (*LEGEND, *TICK, IN_MARCH, "Clearing Conditions", HOURS),
    "a date under a heading": (*LEGEND, *TICK, "Clearing Conditions", "As of 22.03.2027", HOURS),
    "a title above the only legend": (PRICE_LIST, *LEGEND, "1.3.6 Close of Trading", HOURS, futures()),
    "the next section on the book's page": (*LEGEND, *TICK, NEW_PAGE, *BOOK, "1.3.6 Close of Trading", HOURS),
    "a later section on the next page": (
        *LEGEND,
        *TICK,
        NEW_PAGE,
        *BOOK,
        NEW_PAGE,
        "2.6.4 Close of Trading",
        HOURS,
    ),
    "the amendment's formula on the book's page": (*LEGEND, *TICK, NEW_PAGE, *BOOK, HOURS, closing(FEB)),
    "an excerpt behind a book": (*BOOK, NEW_PAGE, "1.3.4 Last Trading Day", HOURS),
}


@every_format
@pytest.mark.parametrize("case", IN_DOUBT)
def test_an_edit_whose_book_is_in_doubt_is_either_announced_or_reported(case, write):
    found = read_document(write(*IN_DOUBT[case], header=False), "file")
    assert found.kind == "amendment"
    texts = [clause.after for clause in found.clauses] + [line.text for line in found.unread]
    assert sum("13:00" in text for text in texts) == 1


@every_format
def test_an_edition_of_another_book_may_repeat_its_section_numbers(write):
    sections = ("2.1.1 Terms", "2.1.2 Delivery")
    data = write(PRICE_LIST, *sections, *sections, "Eurex delivers each futures contract.", header=False)
    assert said(data) == ("other", None, [], [], [], [])


def test_a_doubt_about_a_book_becomes_a_review(desk):
    events = desk.ingest(pdf(*IN_DOUBT["numbers that start afresh"]))
    assert any(event.type == "review.needed" and "13:00" in event.data.text for event in events)


@pytest.mark.parametrize("write", [pdf, word])
def test_text_without_marks_is_taken_out_unreported(write):
    plain = (SUPPLEMENT, "1.1.1 Terms", "Rebates are paid monthly.")
    assert said(write(*LEGEND, futures(), *plain)) == said(write(*LEGEND, futures()))
