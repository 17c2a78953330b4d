"""Where a dated line stands decides what it dates."""

import pytest

from notifier.reading.read import read_document
from tests.reading.dating.amendments import (
    BLOCK,
    EXECUTED,
    FEB,
    HEADER,
    JAN,
    LEGEND,
    MAR,
    SIGNED,
    SIZE,
    TERM,
    as_pdf,
    as_text,
    as_word,
    futures,
    months,
    options,
    signed,
    text_of,
)
from tests.support.pdfs import NEW_PAGE, Grid, inserted, row, struck
from tests.support.word import paragraph, word_file, xml_of

A, B = futures(), options()
A1, A2 = futures(BLOCK), futures(SIZE)
BARE_A, BARE_B, BARE_A2 = futures(title=None), options(title=None), futures(SIZE, title=None)
ANNEX_B = "Annex B in relation to Subsection 2.6 of the Contract Specifications"
ANNEX_A = ANNEX_B.replace("B", "A").replace("2.6", "1.6")
ON_FEB, ON_MAR = (f"The amendment shall take effect on {day}." for day in ("15.02.2027", "22.03.2027"))
NOTED = futures(BLOCK, signed(SIZE, "contract_size", "*"))

LAYOUTS = {
    "parts": (
        ("Amendments effective as of 15 February 2027", A, "Amendments effective as of 22 March 2027", B),
        "FFM",
    ),
    "only the second part is dated": ((A1, "Changes with effect from 22.03.2027:", A2, B), "JMM"),
    "underlined parts": (("{+Effective 15 February 2027+}", A, "{+Effective 22 March 2027+}", B), "FFM"),
    "the later part first": (("Gültig ab 22. März 2027", A, "Gültig ab 15. Februar 2027", B), "MMF"),
    "numbered parts": (("I. Änderungen zum 15.02.2027", A, "II. Änderungen zum 22.03.2027", B), "FFM"),
    "titled parts": (
        (
            "Part A: French and German shares (from 15 February 2027)",
            A,
            "Part B: Longer terms (from 22 March 2027)",
            B,
        ),
        "FFM",
    ),
    "a part's date on its own line": (("Part A", A, "Part B", "Effective date: 22 March 2027", B), "JJM"),
    "a dated part before an undated one": (
        ("Part A", "Effective date: 22 March 2027", A, "Part B", B),
        "MMJ",
    ),
    "steps": (("Step 1 (15 February 2027)", A, "Step 2 (22 March 2027)", B), "FFM"),
    "bare prepositions": (("From 15 February 2027:", A, "As of 22 March 2027:", B), "FFM"),
    "a line like the page header": ((A, "As of 22.03.2027", B), "JJM"),
    "lead-in sentences": (
        (
            "The following amendments take effect on 15 February 2027:",
            A,
            "Die nachfolgenden Änderungen treten am 22.03.2027 in Kraft:",
            B,
        ),
        "FFM",
    ),
    "sentences above": ((ON_FEB, A, ON_MAR, B), "FFM"),
    "sentences below": ((A, ON_FEB, B, ON_MAR), "FFM"),
    "labels below": ((A, "Effective date: 15 February 2027", B, "Effective date: 22 March 2027"), "FFM"),
    "two formulas": ((A, EXECUTED + ON_MAR, SIGNED, B, EXECUTED + ON_FEB, SIGNED), "MMF"),
    "a part and a formula": ((A, "Amendments effective as of 22 March 2027", B, EXECUTED + ON_FEB), "FFM"),
    "an annex's title": ((f"{ANNEX_A} (effective 22 March 2027)", BARE_A, B), "MMJ"),
    "a line under an annex's title": ((ANNEX_A, "Valid from 22 March 2027", BARE_A, B), "MMJ"),
    "a sentence under an annex's title": ((A, ANNEX_B, ON_MAR, BARE_B), "JJM"),
    "this annex": ((A, "The changes to this Annex take effect on 22 March 2027.", B), "MMJ"),
    "inside an annex": ((A1, "Effective from 22 March 2027", BARE_A2, B), "JMJ"),
    "a row across the table": ((futures(BLOCK, "Effective from 22 March 2027", SIZE), B), "JMJ"),
    "an annex inside a part": (
        ("Effective 15 February 2027", ANNEX_A, "(effective 22 March 2027)", BARE_A, B),
        "MMF",
    ),
    "articles": (
        (
            "Article 1",
            A,
            "Article 2",
            B,
            "Article 3 Entry into force",
            "(1) Article 1 enters into force on 15 February 2027.",
            "(2) Article 2 enters into force on 22 March 2027.",
        ),
        "FFM",
    ),
    "a list at the end": (
        (
            A,
            B,
            "The amendments take effect as follows:",
            "a) Annex A on 15 February 2027,",
            "b) Annex B on 22 March 2027.",
        ),
        "FFM",
    ),
    "a list at the top": (
        ("Effective dates", "Annex A: 15 February 2027", "Annex B: 22 March 2027", A, B),
        "FFM",
    ),
    "a list of parts at the top": (
        ("Part A: 15 February 2027", "Part B: 22 March 2027", "Part A", A, "Part B", B),
        "FFM",
    ),
    "a remark that names a product": (
        (A, "Note: SIEG will be changed with effect from 22 March 2027.", B),
        "JMJ",
    ),
    "a remark that names none": ((A, "This change takes effect on 22 March 2027.", B), "JJJ?M"),
    "a formula over a page break": (
        (A, B, EXECUTED + "The amendments to Annex B shall take", NEW_PAGE, "effect on 22 March 2027."),
        "JJM",
    ),
    "top and bottom disagree": (("Effective as of 15 February 2027", A, B, EXECUTED + ON_MAR), "FFF?M"),
    "a note and a formula": (
        (NOTED, "* This change takes effect on 22 March 2027.", B, EXECUTED + ON_FEB),
        "FMF",
    ),
    "a note at the end": ((NOTED, B, "* As of 22 March 2027."), "JMJ"),
    "a note and its translation": (
        (
            NOTED,
            "* Diese Änderung tritt am 22.03.2027 in Kraft.",
            "The change takes effect on 22 March 2027.",
            B,
        ),
        "JMJ",
    ),
    "a sign used anew": (
        (NOTED, "* Adjusted.", options(signed(TERM, "name", "*")), "* From 22 March 2027."),
        "JJM",
    ),
    "two notes": (
        (
            futures(signed(BLOCK, "name", "^1^"), signed(SIZE, "name", "^2^")),
            "^1^ From 22 March 2027.",
            "^2^ From 15 February 2027.",
            B,
        ),
        "MFJ",
    ),
    "a sign on an annex's title": ((A, f"{ANNEX_B}^1^", BARE_B, "^1^ Applies from 22 March 2027."), "JJM"),
    "a rule with a date": (
        ("1.3.4 Term", "{+From 22 March 2027, weekly expiries are available for equity options.+}", A, B),
        "JJJ",
    ),
    "a rule about changes": (
        (
            "1.3.1 Subject Matter",
            "{+Changes to the composition of the index take effect on 22 March 2027.+}",
            A,
            B,
        ),
        "JJJ",
    ),
    "an earlier amendment": (("The amendments to Annex B entered into force on 23 March 2020.", A, B), "JJJ"),
    "parts like sections": (
        ("Part 1 Amendments as of 15 February 2027", A1, "Part 2 Amendments as of 22 March 2027", A2, B),
        "FMM",
    ),
    "Roman numbers": (
        ("I.", A, "II.", B, EXECUTED + "The amendments under II. take effect on 22 March 2027."),
        "JJM",
    ),
    "between asterisks": ((A, "*** Effective 22 March 2027 ***", B), "JJM"),
    "a period": (("Valid from 15 February 2027 to 19 March 2027", A, "Valid from 22 March 2027", B), "FFM"),
    "a table of dates": (
        (
            A,
            B,
            "Entry into force:",
            Grid(["Part", "Day"], [["Annex A", "15 February 2027"], ["Annex B", "22 March 2027"]]),
        ),
        "FFM",
    ),
    "a sign named in the formula": (
        (NOTED, B, EXECUTED + "Changes marked with * take effect on 22 March 2027."),
        "JMJ",
    ),
    "a law": (
        (
            "1.3.1 Subject Matter",
            "{+The law, which enters into force on 22 March 2027, covers options.+}",
            A,
            B,
        ),
        "JJJ",
    ),
    "another rule book": (
        (
            A,
            B,
            NEW_PAGE,
            "Clearing Conditions of Eurex Clearing AG",
            "As of 22.03.2027",
            "The fee is due at once.",
            ON_MAR,
        ),
        "JJJ",
    ),
}


@pytest.mark.parametrize("read", [as_pdf, as_word, as_text])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_row_has_the_date_of_its_place(layout, read):
    blocks, expected = LAYOUTS[layout]
    assert months(read(*blocks)) == expected


def test_without_a_header_the_first_part_dates_the_document():
    found = as_word("Effective 22 March 2027", A, "Effective 15 February 2027", B, as_of=None)
    assert (found.effective_date, months(found)) == (FEB, "MMF")


def test_a_footnote_does_not_date_a_document_that_has_no_date():
    found = as_word(NOTED, "* This change takes effect on 22 March 2027.", as_of=None)
    assert (found.effective_date, months(found)) == (None, "-M")


def test_a_line_that_only_gives_a_date_is_no_changed_clause():
    assert [c.after for c in as_pdf(A, "{+Amendments effective as of 22 March 2027+}", B).clauses] == []


def test_clauses_have_dates_too():
    found = as_pdf(
        *("1.3.5 Price Gradations", "The tick is [-0.5-]{+1+} point."),
        *(
            "1.3.6 Performance",
            "It is due after [-two-]{+three+} days.^1^",
            "^1^ Applies from 15 February 2027.",
        ),
        *("2.4.5 Price Gradations", "The tick is [-0.1-]{+0.2+} points."),
        EXECUTED + "Number 2.4.5 takes effect on 22 March 2027.",
    )
    assert [c.effective_date for c in found.clauses if c.before != c.after] == [None, FEB, MAR]


def test_additions_and_removals_can_have_different_dates():
    rows = futures(inserted(row("NEWF")), struck(row("OLDF")), SIZE)
    words = "The introductions take effect on 15 February 2027, the delisting on 22 March 2027."
    assert months(as_word(rows, EXECUTED + words)) == "FMJ"


def test_a_row_whose_cells_have_two_dates_becomes_two_changes():
    both = signed(SIZE, "contract_size", "^1^") | {"min_block_tes": "[-50-]{+75+}"}
    first, second = as_pdf(futures(both), "^1^ Applies from 22 March 2027.").rows
    assert (first.effective_date, first.before) == (None, {"min_block_tes": "50"})
    assert (second.effective_date, second.before) == (MAR, {"contract_size": "100"})
    assert "contract_size" not in first.values and "min_block_tes" not in second.values


def test_a_date_typed_behind_a_name_dates_the_row_and_is_no_new_name():
    (found,) = as_pdf(futures(signed(SIZE, "name", " {+(from 22 March 2027)+}"))).rows
    assert (found.effective_date, found.values["name"], found.before) == (
        MAR,
        "Siemens AG",
        {"contract_size": "100"},
    )


def test_a_sign_on_a_column_dates_the_changes_in_it():
    grid = futures()
    grid.headings[4] = "Contract Size^1^"
    assert months(as_pdf(grid, "^1^ The new sizes apply from 22 March 2027.", B)) == "JMJ"


def test_a_note_whose_sign_was_lost_makes_the_date_unclear():
    assert months(as_text(A, "1 Applicable only as of 22 March 2027.")) == "JJ?M"


def test_a_note_on_an_unchanged_row_dates_no_change():
    found = as_word(
        futures(BLOCK, row("ALVF", name="Allianz SE*")), "* This change takes effect on 22 March 2027."
    )
    assert (found.rows[0].effective_date, found.effective_date, found.other_dates) == (None, JAN, [])


def test_a_change_whose_day_is_yet_to_be_announced_is_no_fact():
    found = as_word(NOTED, "* This change takes effect on a date to be announced by circular.")
    assert [bool(row.doubts) for row in found.rows] == [False, True]


def test_a_part_whose_date_is_glued_is_reported():
    found = as_text("Effective as of 18 January 2027", A, "Effective as of [-15-]{+22+} March 2027", B)
    assert [unread.text for unread in found.unread] == ["Effective as of 1522 March 2027"]


def test_a_redlined_date_is_read_as_it_stands_after_the_edit():
    assert months(as_pdf(A, "Effective as of [-15 February-]{+22 March+} 2027", B)) == "JJM"


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (("As of 22.03.2027", *LEGEND, B), "JJM"),
        (("As of 22.03.2027", *LEGEND, B, EXECUTED + ON_FEB), "JJF"),
        (("As of 22.03.2027", B), "JJM"),
        (("As of 22.03.2027", B, EXECUTED + ON_FEB), "FFF"),
        (("As of 22.03.2027", BARE_A2), "JJJ?M"),
        (("As of 23.03.2020", B), "JJJ"),
    ],
)
@pytest.mark.parametrize("page_break", [(NEW_PAGE,), ()])
def test_a_second_header_opens_a_second_amendment_or_is_stale(second, expected, page_break):
    assert months(as_text(A, *page_break, HEADER, *second)) == expected


def test_each_section_of_a_word_file_has_its_own_header():
    end = '<w:sectPr><w:headerReference w:type="default" r:id="footer"/></w:sectPr>'

    data = word_file(
        A, paragraph(properties=end), *LEGEND, B, as_of="22.03.2027", footer=xml_of("As of 15.02.2027")
    )
    assert months(read_document(data, "amendment.docx")) == "FFM"


DECIDED = "The Management Board of Eurex Deutschland took the following decisions with effect from"


@pytest.mark.parametrize(
    ("cover", "expected"),
    [
        ((f"{DECIDED} 18 January 2027.", "Simulation start: 22 March 2027"), "JJJ"),
        (
            (f"{DECIDED} 18 January 2027.", "The Price List will be amended with effect from 22 March 2027."),
            "JJJ",
        ),
        ((f"{DECIDED} 22 March 2027.",), "JJJ?M"),
        (
            (
                f"{DECIDED} 18 January 2027:",
                "• Changes to Single Stock Futures",
                "• Longer terms for Equity Options from 22 March 2027",
            ),
            "JJM",
        ),
    ],
)
def test_a_cover_circular_is_held_against_the_header(cover, expected):

    text = "\n".join(["Eurex Circular 118/26", *cover]) + "\f" + text_of(A, B)
    assert months(read_document(text.encode(), "amendment.txt")) == expected


def test_a_sentence_goes_on_where_a_line_ends_between_its_two_days():
    lines = ("Die Änderungen in Annex A bzw. Annex B treten am 15. Februar bzw.", "22. März 2027 in Kraft.")
    assert months(read_document("\n".join([text_of(A, B), *lines]).encode(), "amendment.txt")) == "FFM"
