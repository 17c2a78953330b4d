import pytest

from notifier.eurex.corporate_actions.prose import calls_it_off


@pytest.mark.parametrize(
    "when",
    [
        "on 5 May",
        "on 5th May 2027 at noon",
        "on the 5th of May at noon",
        "on May 5, 2027",
        "on May the 5th",
        "on 05-May-27",
        "on 5 MAY at noon",
        "(5 MAY, noon)",
        "on Monday, 5 may at noon",
        "in May",
        "in mid-May already",
        "before the May expiry",
    ],
)
def test_the_month_of_may_is_no_supposition(when):
    assert calls_it_off("", [f"The takeover offer has lapsed {when}."])
    assert calls_it_off("", [f"As announced {when}, the takeover offer has lapsed."])


@pytest.mark.parametrize(
    "sentence",
    [
        "Eurex may declare that the offer has lapsed.",
        "On 5 May Eurex may declare that the offer has lapsed.",
        "Holders of version 2 may find that the offer has lapsed.",
        "Eurex may, on 5 May, declare that the offer has lapsed.",
        "Eurex MAY declare that the offer has lapsed.",
        "It May Be that the offer has lapsed.",
    ],
)
def test_the_verb_is_one(sentence):
    assert not calls_it_off("", [sentence])
