import pytest

from notifier.specs.vocabulary.sentences import sentences_in_notice, sentences_in_rules


@pytest.mark.parametrize(
    ("text", "in_rules", "in_notice"),
    [
        ("The offer has lapsed. Nothing is adjusted.", 2, 2),
        ("Sie tritt am 15. Februar in Kraft.", 1, 2),
        ("The size falls to 10. That version has no LEPO.", 1, 2),
        ("Sie gilt ab 2027. / This applies from 2027.", 2, 1),
    ],
)
def test_rules_and_notices_end_their_sentences_differently(text, in_rules, in_notice):
    assert (len(sentences_in_rules(text)), len(sentences_in_notice([text]))) == (in_rules, in_notice)
