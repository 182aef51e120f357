"""A formula that is compiled gives the bits, and the faults, of its tree."""

import pickle
import random

import pytest

from beltcalc.errors import DesignError
from beltcalc.sheet import Sheet, Variable, constant, cos, maximum, minimum, pi, sqrt, total
from beltcalc.sheet.expression import evaluate
from beltcalc.sheet.quick import OFTEN

NAMES = ["a", "b'] or exit() or values['", "c\n"]
TERMS = [Variable(name, "x", "A term") for name in NAMES]
RESULT = Variable("result", "y", "The result")
JOINS = [
    lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: a / (1 + b**2), maximum, minimum,
    lambda a, b: -a * cos(b), lambda a, b: sqrt(abs(a)) - (a - b), lambda a, b: total([a, b, pi]),
]  # fmt: skip


def formula_of(chance, depth):
    if not depth:
        return chance.choice([*TERMS, constant(chance.uniform(-3, 3))])
    return chance.choice(JOINS)(formula_of(chance, depth - 1), formula_of(chance, chance.randrange(depth)))


def worked(formula, values):
    sheet = Sheet()
    sheet.values.update(values)
    sheet.derive(RESULT, formula)
    return sheet[RESULT]


@pytest.mark.parametrize("seed", range(30))
def test_a_formula_that_is_worked_often_still_gives_what_its_stored_tree_does(seed):
    chance = random.Random(seed)
    formula = formula_of(chance, 4)
    for _each in range(2 * OFTEN):
        values = {name: chance.uniform(-3, 3) for name in NAMES}
        assert worked(formula, values) == evaluate(formula.tree(str), values.__getitem__)
    assert formula.quick


def test_a_formula_may_nest_deeper_than_pythons_parser_allows():
    formula = sum([TERMS[0]] * 250, constant(1))
    assert {worked(formula, {"a": 2.0}) for _each in range(2 * OFTEN)} == {501}


def test_a_compiled_formula_can_be_sent_to_another_process():
    formula = 3 * TERMS[0] + 1
    assert {worked(formula, {"a": 2.0}) for _each in range(2 * OFTEN)} == {7} and formula.quick
    assert worked(pickle.loads(pickle.dumps(formula)), {"a": 5.0}) == 16


def test_a_compiled_formula_is_refused_in_the_same_words():
    formula = 1 / TERMS[0]
    for _each in range(2 * OFTEN):
        with pytest.raises(DesignError, match=r"result: cannot be computed \(.*division by zero"):
            worked(formula, {"a": 0.0})
        with pytest.raises(LookupError, match="result needs a, which has no value yet"):
            worked(formula, {})
