"""The public sheet ignores nothing in silence."""

import math
import re

import numpy as np
import pytest

import beltcalc
from beltcalc import InputError, Sheet, ceil, choose, constant, floor, log, log10, sqrt, variable
from beltcalc.dossier.composer import compose
from beltcalc.dossier.maths import notations
from beltcalc.pipeline.own import host
from beltcalc.record.arithmetic import arithmetic_of
from support.notebooks import code, folder_with, markdown, notebook, words_of
from support.printed import dossier_of

r, k = variable("joint.rows", "r", "Rows"), variable("joint.factor", "k", "Sharing factor")
L, y = variable("bar.length", "L", "Length", "mm"), variable("bar.other", "y", "Other length", "mm")


@pytest.fixture
def saved(tmp_path):
    return lambda sheet: sheet.save(tmp_path / "results.json")


def equations(results):
    return [notations.linear(each) for each, _inline in compose(dossier_of(results), "html")[1]]


@pytest.mark.parametrize(
    ("slip", "fix"),
    [
        (lambda: 0.8 * r if r == 2 else r, "choose"),
        (lambda: 0.8 * r if r != k else r, "choose"),
        (lambda: 1 if 2 * r == 4 else 0, "choose"),
        (lambda: 1 if r else 0, "choose"),
        (lambda: 1 <= r <= 3, "sheet.check"),
        (lambda: max(r, k), "maximum"),
        (lambda: math.asin(r / k), "asin, acos"),
        (lambda: math.ceil(r), "ceil"),
        (lambda: np.sqrt(r), "sqrt"),
        (lambda: np.interp(r, [1, 2], [3, 4]), r"sheet\[variable\]"),
        (lambda: round(r), r"sheet\[variable\]"),
        (lambda: r // 2, "floor"),
        (lambda: f"{r:.1f}", r"sheet\[variable\]"),
        (lambda: r * "2", "not a str"),
        (lambda: r * [1, 2], "not a list"),
        (lambda: ceil(L), "give a step"),
        (lambda: choose(True, r, k), "comparison"),
        (lambda: choose(r < k, L, r), "different dimensions"),
        (lambda: Sheet({}).check("a.b", "Title", 1 <= 2), "comparison of variables"),
        (lambda: Sheet({}).check("a.b", "Title", r == 2), "tolerance"),
        (lambda: Sheet({}).assume(r, 2 * k), "derive"),
    ],
)
def test_what_python_would_get_wrong_is_refused_with_its_fix(slip, fix):
    with pytest.raises(TypeError, match=fix):
        slip()


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (beltcalc.asin(1 / r), math.pi / 6),
        (beltcalc.acos(1 / r), math.pi / 3),
        (beltcalc.atan(r - 1), math.pi / 4),
        (log(r), 0.69314718),
        (log(8, r), 3),
        (log10(50 * r), 2),
        (ceil(r * 1.2), 3),
        (floor(r * 1.2), 2),
        (floor(L, constant(25, "mm")) / constant(1, "mm"), 100),
        (ceil(L, constant(1, "in")) / constant(1, "mm"), 127),
        (3**r, 9),
        (sum([r, r, r]), 6),
        (choose(r == 2, 0.8 * r, 1.0 * r), 1.6),
        (choose(r != 2, 0.8 * r, 1.0 * r), 2),
        (choose(r > 2, sqrt(r - 3), choose(r >= 2, 5, 7)), 5),
        (choose(L < constant(0.11, "m"), 1, 0), 0),
    ],
)
def test_the_everyday_functions(formula, expected, saved):
    sheet = Sheet({"joint": {"rows": 2}, "bar": {"length": "11 cm"}})
    sheet.need(r, L)
    sheet.derive(k, formula)
    assert sheet[k] == pytest.approx(expected)
    assert not arithmetic_of(saved(sheet).to_dict()).faults and equations(saved(sheet))


def test_a_choice_prints_both_formulas_and_then_the_numbers_of_one(saved):
    (sheet := Sheet({"joint": {"rows": 3}})).derive(k, choose(r > 2, 0.8 * r, r))
    assert equations(saved(sheet)) == ["k = {0.8·r, if r > 2; r, otherwise = 0.8 × 3 = 2.4"]


def test_a_strict_check_fails_at_its_limit_and_checks_of_one_name_keep_their_own_numbers(saved):
    sheet = Sheet({"joint": {"rows": 2}})
    assert [sheet.check("a.rows", "Rows", each) for each in (r < 2, r <= 2, r < 3)] == [False, True, True]
    assert equations(saved(sheet)) == ["r = 2 ≥ 2", "r = 2 ≤ 2", "r = 2 < 3"]
    assert not arithmetic_of(saved(sheet).to_dict()).faults


@pytest.mark.parametrize("given", [{}, {"joint": {"rows": 4}}])
def test_a_second_assumption_is_refused_unless_it_is_the_same(given):
    sheet = Sheet(given)
    sheet.assume(r, 6)
    sheet.assume(r, 6)
    with pytest.raises(ValueError, match="6 already"):
        sheet.assume(r, 2)
    sheet.derive(k, 2 * r)
    with pytest.raises(ValueError, match="another variable"):
        sheet.assume(k, 1)


def test_the_steps_before_a_second_formula_keep_the_first_value(saved):
    sheet = Sheet({"bar": {"length": "2 mm"}})
    sheet.derive(y, 3 * L)
    sheet.check("bar.first", "First", y <= 4 * L)
    sheet.table("first", "First", ["Value"], [[y]])
    sheet.derive(y, y + 5 * L)
    record = saved(sheet).to_dict()
    assert (sheet[y], record["values"]["bar.other.earlier_1"]["value"], record["status"]) == (16, 6, "pass")
    assert not arithmetic_of(record).faults and equations(saved(sheet))[-1].endswith("= 6 mm + 5 × 2 mm = 16 mm")
    assert "Value 6 mm" in words_of(compose(dossier_of(saved(sheet)), "html")[0].replace("<td", " <td"))


def test_variables_need_no_list_and_the_brief_is_still_validated(saved):
    with pytest.raises(InputError, match=r"bar\.length.*a length is needed"):
        Sheet({"bar": {"length": "2 kg"}}).derive(y, 2 * L)
    with pytest.raises(LookupError, match=r"bar\.length has no value yet"):
        Sheet({}).derive(y, 2 * L)
    (sheet := Sheet({"bar": {"length": "1,5 m", "othr": "3 mm"}})).derive(y, 2 * L)
    with pytest.raises(InputError, match=r"did you mean bar\.other"):
        saved(sheet)
    assert sheet[y] == 3000 and sheet.variable("bar.other").unit == "mm" and "bar.length" in sheet
    with pytest.raises(ValueError, match="share a symbol"):
        sheet.assume(variable("bar.second", "L", "Second"), 1)
    with pytest.raises(ValueError, match="declared twice"):
        sheet.need(variable("bar.length", "L", "Length", "m"))


def test_a_sheet_without_a_check_does_not_say_that_it_passes(saved):
    (sheet := Sheet({"bar": {"length": "2 mm"}})).derive(y, 3 * L)
    for detail in ("summary", "standard"):
        text = words_of(compose(dossier_of(saved(sheet), detail=detail), "html")[0])
        assert "makes no check" in text and not re.search("passes", text)


def test_a_step_after_saving_is_saved_too(saved, tmp_path):
    (sheet := Sheet({"joint": {"rows": 2}})).need(r)
    saved(sheet)
    sheet.check("joint.rows", "Rows", r >= 3)
    assert b'"status": "fail"' in (tmp_path / "results.json").read_bytes()


def test_a_cell_that_is_run_again_in_jupyter_replaces_its_steps(saved, monkeypatch):
    sheet = Sheet({})
    for run, (rows, limit) in enumerate([(6, 5), (2, 5)]):
        monkeypatch.setattr(host, "cell_run", lambda run=run: ("first", 2 * run))
        sheet.assume(r, rows)
        monkeypatch.setattr(host, "cell_run", lambda run=run: ("second", 2 * run + 1))
        sheet.check("joint.rows", "Rows", r <= limit)
    assert [(check["demand"], check["passed"]) for check in saved(sheet).checks] == [(2, True)]


@pytest.mark.parametrize(
    ("step", "said"),
    [
        ("sheet.derive(x, 1.6 if z == 2 else 2)", "choose"),
        ("sheet.derive(x, math.asin(z / 4))", "asin"),
        ("sheet.assume(z, 3)", "2 already"),
        ("sheet.derive(variable('a.w', 'w', 'Speed', 'rad/s'), pi * constant(90, 'rpm') / 30)", "conversion of units"),
        ("sheet.derive(variable('a.d', 'd', 'Rise', 'degC'), constant(80, 'degC') - constant(25, 'degC'))", "'K'"),
    ],
)
def test_a_build_names_the_cell_and_the_line_of_a_slip(cli, tmp_path, step, said):
    first = "import math\nfrom beltcalc import *\nx, z = variable('a.x', 'x', 'X'), variable('a.z', 'z', 'Z')"
    cells = markdown("Text"), code(f"{first}\nsheet = Sheet()\nsheet.assume(z, 2)\n{step}\nsheet.save(results_file)")
    status, printed = cli("build", folder_with(tmp_path, {"notebook.ipynb": notebook(*cells)}), "--trust")
    assert status == 3 and f"cell 2 ('{step[:40]}" in printed and said in printed.partition("'): ")[2]


def test_variables_are_found_in_lists_and_summed_by_numpy():
    a, b, total = (variable(f"x.{name}", name, name, unit) for name, unit in (("a", "m"), ("b", "kg"), ("c", "m")))
    assert b in [a, b] and total not in [a, b] and [a, b].index(b) == 1
    (sheet := Sheet({})).assume(a, 2)
    sheet.derive(total, np.sum(np.array([1.0, 2.5]) * a))
    assert sheet[total] == 7
    with pytest.warns(UserWarning, match="no value to put into text"):
        assert "x.a" in f"{a}"
