import pytest

from notifier.specs.vocabulary import numbers
from notifier.specs.vocabulary.numbers import Measure, canonical

POLICIES = {
    "annex size": lambda printed: [numbers.in_annex(printed, Measure.SIZE)],
    "annex tick": lambda printed: [numbers.in_annex(printed, Measure.FRACTION)],
    "annex block": lambda printed: [numbers.in_annex(printed, Measure.COUNT)],
    "prose": lambda printed: map(canonical, numbers.in_prose(printed, Measure.UNKNOWN, ".")),
    "notice": lambda printed: [(value := numbers.in_notice(printed)) and canonical(value)],
    "spreadsheet": lambda printed: [numbers.in_spreadsheet(printed, Measure.SIZE, ".")],
    "team": numbers.either_way,
}
# The prose and the spreadsheet have a decimal point elsewhere. A dash stands for no value.
EXAMPLES = """
printed   | annex size | annex tick | annex block | prose    | notice  | spreadsheet | team
100       | 100        | 100        | 100         | 100      | 100     | 100         | -
0,50      | 0.5        | 0.5        | -           | 0.5      | 0.5     | 0.5         | -
0.125     | 0.125      | 0.125      | -           | 0.125    | 0.125   | 0.125       | -
10.000    | 10000      | 10         | 10000       | 10000 10 | 10      | -           | 10000 10
2,500     | 2500       | 2.5        | 2500        | 2500     | 2.5     | 2500        | 2500 2.5
1.234     | 1234       | 1.234      | 1234        | 1.234    | 1.234   | 1.234       | 1234 1.234
1'000     | 1000       | -          | 1000        | 1000     | -       | 1000        | -
1 000     | -          | -          | -           | 1000     | -       | 1000        | -
50 100    | -          | -          | -           | -        | -       | 50100       | -
1.000.000 | 1000000    | -          | 1000000     | 1000000  | -       | 1000000     | -
1,000.50  | 1000.5     | -          | -           | 1000.5   | 1000.5  | 1000.5      | -
1.000,500 | 1000.5     | -          | -           | 1000.5   | 1000.5  | -           | -
0         | -          | -          | -           | 0        | -       | -           | -
050       | -          | -          | -           | 50       | 50      | 50          | -
.5        | -          | -          | -           | -        | -       | 0.5         | -
1E-04     | -          | -          | -           | -        | -       | 0.0001      | -
0,010,05  | -          | -          | -           | -        | -       | -           | -
"""
HEADINGS, *ROWS = ([cell.strip() for cell in line.split("|")] for line in EXAMPLES.strip().splitlines())


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_each_policy_chooses_among_the_readings(row):
    printed, *expected = row
    assert [" ".join(filter(None, POLICIES[name](printed))) or "-" for name in HEADINGS[1:]] == expected


@pytest.mark.parametrize(
    ("printed", "measure", "mark", "values"),
    [
        ("2.500", Measure.COUNT, ".", ["2500"]),
        ("2.500", Measure.FRACTION, None, ["2.5"]),
        ("2.500", Measure.FRACTION, ",", ["2500", "2.5"]),
        ("2.000", Measure.SIZE, ".", ["2000"]),
        ("2.000", Measure.UNKNOWN, None, ["2000"]),
        ("2.000", Measure.POINTS, None, ["2000", "2"]),
    ],
)
def test_in_prose_the_measure_counts_before_the_habit(printed, measure, mark, values):
    assert list(map(canonical, numbers.in_prose(printed, measure, mark))) == values


@pytest.mark.parametrize(
    ("printed", "mark", "sizes"),
    [
        ("102.564", ".", ["102.564"]),
        ("102,564", ",", ["102.564"]),
        ("1,048", ".", []),
        ("2.500", ".", []),
        ("1.250", ".", ["1.25", "1250"]),
        ("102.564", None, ["102.564", "102564"]),
    ],
)
def test_the_decimal_mark_of_the_ticks_decides_a_size(printed, mark, sizes):
    assert numbers.size_in_annex(printed, mark) == sizes


@pytest.mark.parametrize(
    ("fractions", "mark"),
    [(["0,01", "1", ",5"], ","), (["0.5", "n.a.", "..."], "."), (["0.5", "0,5"], None), ([], None)],
)
def test_a_decimal_mark_is_one_on_which_all_fractions_agree(fractions, mark):
    assert numbers.decimal_mark_of(fractions) == mark
