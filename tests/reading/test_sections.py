import pytest

from notifier.reading.sections import read_section


@pytest.mark.parametrize(
    ("line", "section"),
    [
        ("2.6.11   Price Gradations", ("2.6.11", "Price Gradations")),
        ("Subpart 1.3 Index Futures", ("1.3", "Index Futures")),
        ("1.1 Teilabschnitt: Geldmarkt", ("1.1", "Geldmarkt")),
        ("Annex C zu den Kontraktspezifikationen", ("Annex C", "zu den Kontraktspezifikationen")),
        ("1.5 EUR per point", None),
        ("1.3.4 Paragraph 2 applies", None),
        ("Annex B shall apply", None),
        ("16.11.2020 Frankfurt", None),
    ],
)
def test_a_heading_is_told_from_a_sentence(line, section):
    assert read_section(line) == section
