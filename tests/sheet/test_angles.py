"""An angle has no dimension, so a bare number beside one would be taken for radians."""

import math

import pytest

from beltcalc import constant, maximum, pi, variable

wrap, ratio = variable("a.wrap", "φ", "Wrap", "deg"), variable("a.ratio", "i", "Ratio")


@pytest.mark.parametrize(
    "formula",
    [lambda: wrap + 30, lambda: 180 - wrap, lambda: 2 * wrap / 3 - 5, lambda: wrap <= 45, lambda: maximum(10, -wrap)],
)
def test_an_angle_and_a_bare_number_are_refused(formula):
    with pytest.raises(TypeError, match=r'a\.wrap: write constant\(\d+, "deg"\)'):
        formula()


def test_what_is_meant_still_serves():
    values = {"a.wrap": math.pi / 2, "a.ratio": 2.0}
    for half_turn in (wrap + constant(90, "deg"), pi - wrap + wrap + 0):
        assert half_turn.node.value(values) == pytest.approx(math.pi)
    assert (1 + wrap / constant(180, "deg")).node.value(values) == pytest.approx(1.5)
    assert (ratio * wrap + 1).node.value(values) == pytest.approx(math.pi + 1)
