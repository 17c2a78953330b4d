"""Each wording stands behind two stock futures and an option, under a page header of 18 January."""

from datetime import date

import pytest

from tests.reading.dating.amendments import (
    AUSGEFERTIGT,
    BLOCK,
    EXECUTED,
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
)

ON_FEB = "The amendments take effect on 15 February 2027. "
CLOSINGS = [
    (ON_FEB + "The amendments to Annex B take effect on the 22nd day of March 2027.", "FFM"),
    (ON_FEB + "For products with group ID DE11 they take effect on 22 March 2027.", "FFM"),
    (ON_FEB + "The changes to Annex A other than those for AFRG take effect on 22 March 2027.", "FMF"),
    (ON_FEB + "The changes to Annex A other than for French shares take effect on 22 March 2027.", "FFF?M"),
    (ON_FEB + "Swiss shares are switched over on 22 March 2027.", "FFF?M"),
    ("All amendments except those for SIEG take effect on 22 March 2027.", "MJM"),
    ("The amendment takes effect after the close of trading on Friday, 12 February 2027.", "FFF"),
    ("The amendment takes effect on 12 February 2027 after close of business.", "FFF"),
    ("The amendment takes effect on the exchange day following 12 February 2027.", "FFF"),
    ("The amendment shall take effect on 15 February 2027.", "FFF"),
    ("These amendments enter into force on February 15th, 2027.", "FFF"),
    ("It takes effect on Monday, the 15th of February 2027.", "FFF"),
    (
        "In accordance with the Management Board's decision of 14 December 2026, the amendment takes"
        " effect on 2027-02-15.",
        "FFF",
    ),
    (
        "The amendments to Annex A shall take effect on 15 February 2027, those to Annex B on 22 March 2027.",
        "FFM",
    ),
    ("The amendments take effect on 15 February 2027 for Annex A and on 22 March 2027 for Annex B.", "FFM"),
    (
        "The amendments take effect on 22 March 2027 for Annexes A and D, and on 15 February 2027 for"
        " Annex B.",
        "MMF",
    ),
    ("The amendments take effect on 22.03.2027 (Annex A) and 15.02.2027 (Annex B).", "MMF"),
    (
        "The amendments take effect on 15 February 2027, except for Annex B, which takes effect on 22"
        " March 2027.",
        "FFM",
    ),
    (
        "Except for Annex B, which takes effect on 22 March 2027, the amendments take effect on 15"
        " February 2027.",
        "FFM",
    ),
    (
        "With the exception of Annex B, the amendments take effect on 15 February 2027. Annex B takes"
        " effect on 22 March 2027.",
        "FFM",
    ),
    (
        "The amendments take effect on 15 February 2027, except for those to Annex B, which apply from"
        " 22 March 2027.",
        "FFM",
    ),
    (
        "Annex B shall enter into force on 22 March 2027. All other amendments enter into force on 15"
        " February 2027.",
        "FFM",
    ),
    ("The amendments to Annexes A and B take effect on 15 February and 22 March 2027 respectively.", "FFM"),
    ("The amendments to Annexes B to D take effect on 22 March 2027.", "JJM"),
    ("The amendments to Subsection 2.6 take effect on 22 March 2027.", "JJM"),
    (
        "The amendments concerning equity options take effect on 22 March 2027; otherwise on 15"
        " February 2027.",
        "FFM",
    ),
    ("For futures, the amendments apply from 15 February 2027 and for options from 22 March 2027.", "FFM"),
    (
        "The amendment takes effect on 18 January 2027. However, the change for SIEG takes effect on 22"
        " March.",
        "JMJ",
    ),
    (
        "The amendment takes effect on 18 January 2027. For Siemens AG it applies only from 22 March 2027.",
        "JMJ",
    ),
    ("The changes to AFRG and ADS take effect on 22 March 2027, all others on 15 February 2027.", "MFM"),
    ("The amendments to Annex B shall not take effect until 22 March 2027.", "JJM"),
    ("The amendments take effect on 15 February 2027 (Annex B: 22 March 2027).", "FFM"),
    ("It takes effect on 15 February 2027, together with the amendments to the Clearing Conditions.", "FFF"),
    ("The amendments to the rules of Eurex Clearing AG take effect on 22 March 2027.", "JJJ"),
    ("The amendments highlighted in grey take effect on 22 March 2027.", "JJJ?M"),
    ("A second wave is due 22 March 2027.", "JJJ?M"),
    ("The new contract sizes apply from 22 March 2027.", "JMJ"),
    ("The changes of the minimum block trade sizes take effect on 22 March 2027.", "MJJ"),
    ("The amendments to the Clearing Conditions take effect on 22 March 2027.", "JJJ"),
    (
        "The Contract Specifications are amended as of 15 February 2027 and the Price List as of 22"
        " March 2027.",
        "FFF",
    ),
    ("The amendments to Annex D take effect on 22 March 2027.", "JJJ"),
    ("It takes effect on 18 January 2027 and was published on 22 March 2027.", "JJJ"),
    ("It takes effect on 22 March 2027 instead of 15 February 2027.", "MMM"),
    ("The amendments take effect on 18 January 2027 and 22 March 2027.", "JJJ?M"),
    ("The amendments take effect in two steps, on 15 February and on 22 March 2027.", "FFF?M"),
    (
        "The amendments take effect on 15 February 2027, those concerning Swiss shares on 22 March 2027.",
        "FFF?M",
    ),
    ("The amendments to Annex B for Swiss shares take effect on 22 March 2027.", "JJJ?M"),
    ("Article 1 takes effect on 15 February 2027. Article 2 takes effect on 22 March 2027.", "JJJ?FM"),
]
SCHLUSSFORMELN = [
    ("Die Änderung tritt mit Ablauf des 12. Februar 2027 in Kraft.", "FFF"),
    ("Die Änderung tritt am 12.02.2027 nach Handelsschluss in Kraft.", "FFF"),
    ("Die Änderung tritt dem Beschluss vom 14.12.2026 entsprechend am 15.02.2027 in Kraft.", "FFF"),
    ("Sie tritt mit Wirkung vom 15. Februar 2027 in Kraft.", "FFF"),
    (
        "Die Änderungen in Annex A treten am 15.02.2027 in Kraft, die Änderungen in Annex B am 22.03.2027.",
        "FFM",
    ),
    (
        "Die Änderungen in Annex A treten am 15. Februar 2027 und die in Annex B am 22. März 2027 in Kraft.",
        "FFM",
    ),
    (
        "Die Änderung tritt am 15.02.2027 in Kraft. Abweichend hiervon tritt Annex B am 22.03.2027 in Kraft.",
        "FFM",
    ),
    (
        "Annex B tritt zum 22. März 2027 in Kraft. Im Übrigen tritt die Änderung am 15. Februar 2027 in"
        " Kraft.",
        "FFM",
    ),
    (
        "Die Änderungen treten mit Ausnahme von Annex B am 15.02.2027 in Kraft. Annex B gilt ab dem"
        " 22.03.2027.",
        "FFM",
    ),
    ("Die Änderungen in Annex A und B treten am 15. Februar bzw. 22. März 2027 in Kraft.", "FFM"),
    ("Die Änderungen für Aktienoptionen werden am 22.03.2027 wirksam.", "JJM"),
    ("Die Änderung der Kontraktgröße von SIEG tritt am 22.03.2027 in Kraft.", "JMJ"),
    ("Die Änderung der Clearing-Bedingungen tritt am 22.03.2027 in Kraft.", "JJJ"),
    ("Die Änderung tritt am 15.02.2027 in Kraft. / The amendment takes effect on 15 February 2027.", "FFF"),
    ("Die Änderung tritt am 15.02.2027 in Kraft. / The amendment takes effect on 22 March 2027.", "FFF?M"),
    ("Die Änderung tritt am 15.02.2027, für Schweizer Aktien am 22.03.2027 in Kraft.", "FFF?M"),
]
NOTES = [
    ("Go-live: 22-Mar-2027", "JMJ"),
    ("Applies to contracts that expire on or after 19 March 2027.", "JJJ"),
    ("Applicable only as of 22 March 2027.", "JMJ"),
    ("Effective 22.03.2027", "JMJ"),
    ("From 22 March.", "JMJ"),
    ("22 March 2027", "JMJ"),
    ("w.e.f. 22-Mar-2027", "JMJ"),
    ("Not before 22 March 2027.", "JMJ"),
    ("The contract size will be reduced on 22 March 2027.", "JMJ"),
    ("100 until 19 March 2027, 10 from 22 March 2027.", "JMJ"),
    ("Unlike the rest (18 January 2027), this change takes effect on 22 March 2027.", "JMJ"),
    ("Last trading day: 19 March 2027.", "JJJ"),
    ("Target 22 March 2027", "JJJ?M"),
    ("With effect from 22/03/2027.", "JMJ"),
    ("The new value applies from the start of trading on Monday, 22 March 2027.", "JMJ"),
    ("Change on 22 Mar 2027, following the share split resolved on 15 February 2027.", "JMJ"),
    ("Gilt erst ab dem 22. März 2027. / Applies only from 22 March 2027.", "JMJ"),
    ("Diese Änderung tritt am 22.03.2027 in Kraft.", "JMJ"),
    ("Gültig ab 22.03.27", "JMJ"),
    ("The changes for SIEG and ADS take effect on 22 March 2027.", "JMM"),
    ("Introduced with effect from 23 March 2020.", "JJJ"),
    ("Series that expire on 22 March 2027 keep their size.", "JJJ"),
    ("See the Clearing Conditions as of 22 March 2027.", "JJJ"),
    ("The merger takes effect on 22 March 2027.", "JJJ?M"),
    ("Until 19 March 2027, the contract size remains 100.", "JJJ?M"),
]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [(EXECUTED + words, days) for words, days in CLOSINGS]
    + [(AUSGEFERTIGT + words, days) for words, days in SCHLUSSFORMELN],
)
def test_a_closing_formula_dates_what_it_names(formula, expected):
    assert [months(read(futures(), options(), formula, SIGNED)) for read in (as_word, as_text)] == [
        expected
    ] * 2


@pytest.mark.parametrize(("words", "expected"), NOTES)
def test_a_footnote_dates_the_row_that_carries_its_sign(words, expected):
    blocks = futures(BLOCK, signed(SIZE, "contract_size", "****")), f"**** {words}", options()
    assert [months(read(*blocks)) for read in (as_word, as_text)] == [expected] * 2


@pytest.mark.parametrize("read", [as_pdf, as_word, as_text])
@pytest.mark.parametrize(
    ("field", "sign", "label"),
    [
        ("name", "^1^", "^1^"),
        ("product_id", "†", "†"),
        ("name", "^a^", "^a^"),
        ("name", "^1)^", "^1)^"),
        ("name", "^ii^", "ii"),
        ("contract_size", "^2^", "2"),
        ("contract_size", " (1)", "(1)"),
    ],
)
def test_any_sign_in_any_cell_leads_to_its_note(read, field, sign, label):
    found = read(
        futures(BLOCK, signed(SIZE, field, sign)), f"{label} Effective as of 22 March 2027.", options(TERM)
    )
    assert months(found) == "JMJ"


@pytest.mark.parametrize(
    ("last", "first"), [("25 March 2027", date(2027, 3, 30)), ("23 December 2027", date(2027, 12, 27))]
)
def test_the_day_after_an_old_value_is_a_trading_day(last, first):
    note = f"**** Until {last}, the contract size remains 100."
    assert as_word(futures(BLOCK, signed(SIZE, "contract_size", "****")), note).other_dates == [first]
