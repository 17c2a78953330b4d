from datetime import date

from notifier.demo import story


def test_nothing_takes_effect_on_easter_monday():
    assert "30 March 2027" in story.redline_circular(date(2027, 3, 23)).html
