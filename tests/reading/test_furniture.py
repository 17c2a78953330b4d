import pytest

from notifier.reading.furniture import is_closing, is_ellipsis, is_footnote, is_legend, is_page_furniture


@pytest.mark.parametrize(
    ("test", "text"),
    [
        (is_ellipsis, "[...]"),
        (is_ellipsis, " […] [ … ]. "),
        (is_legend, "ERGÄNZUNGEN SIND UNTERSTRICHEN / INSERTIONS ARE UNDERLINED"),
        (is_page_furniture, "Contract Specifications for Futures Contracts and Eurex14e"),
        (is_page_furniture, "und Optionskontrakte an der Eurex Deutschland Stand 27.12.2016"),
        (is_page_furniture, "Seite / Page 14"),
        (is_page_furniture, "*" * 40),
        (is_closing, "Die vorstehende Änderung wird ausgefertigt."),
        (is_closing, "This amendment shall enter into force on 3 May 2021."),
        (is_footnote, "** GBX: Pence Sterling"),
    ],
)
def test_is_recognised(test, text):
    assert test(text)


@pytest.mark.parametrize(
    ("test", "text"),
    [
        (is_ellipsis, "[…] shall apply."),
        (is_legend, "Insertions are underlined, and the tick is 0.5."),
        (is_page_furniture, "Options Contracts at Eurex Deutschland."),
        (is_page_furniture, "As of 1 July 2019, the tick is 0.5"),
        (is_page_furniture, "50"),
        (is_page_furniture, "**"),
        (is_closing, "Die Änderung des Index wird bekannt gemacht."),
        (is_footnote, "*" * 40),
    ],
)
def test_content_that_resembles_it_is_kept(test, text):
    assert not test(text)
