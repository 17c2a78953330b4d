from tests.reading.text.pages import amendment


def test_wrapped_lines_are_one_paragraph_even_where_one_starts_like_a_section():
    document = amendment(
        "1.3.1 Subject Matter of Contract",
        "(1) An index future is a futures contract on an index.",
        "(2) Its value is fixed by the exchange for each index, whereby Subsection",
        "1.3.4 Settlement applies and the amount is con-",
        "verted daily.",
    )
    assert [(clause.section, clause.after[:3], clause.place.lines) for clause in document.clauses] == [
        ("1.3.1", "(1)", (3, 3)),
        ("1.3.1", "(2)", (4, 6)),
    ]
    assert document.clauses[1].after.endswith(
        "Subsection 1.3.4 Settlement applies and the amount is converted daily."
    )


def test_rows_of_an_unknown_table_carry_its_column_headings():
    document = amendment(
        "1.3.5 Price Gradations",
        "Index Product ID Contract value Currency Minimum Price Change",
        "World Index FMWO 10 USD 0.51",
        "DAX® FDAX 25 EUR 1",
    )
    assert [clause.after for clause in document.clauses] == [
        "World Index | FMWO | 10 | USD | 0.51",
        "DAX® | FDAX | 25 | EUR | 1",
    ]
    assert document.clauses[0].heading.startswith("Price Gradations: Index Product ID")
    assert (document.rows, document.unread) == ([], [])


def test_text_after_the_signatures_is_kept():
    document = amendment(
        "Die vorstehende Änderung der Kontraktspezifikationen wird hiermit ausgefertigt.",
        "",
        "Geschäftsführung der Eurex Deutschland",
        "",
        "Die Laufzeit beträgt 60 Monate.",
    )
    assert [clause.after for clause in document.clauses] == ["Die Laufzeit beträgt 60 Monate."]


def test_crumbs_of_a_scan_are_no_clauses():
    assert amendment("L..", "", "~ ee", "", "[--]", scanned=True).clauses == []
