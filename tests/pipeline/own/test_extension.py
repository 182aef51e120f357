"""A project's copy of the conveyor's notebook, with cells added to it."""

import json
import re
import shutil
from pathlib import Path

import pytest

import explanations
from beltcalc import design, resources
from beltcalc.dossier.cells.options import EXPLANATIONS
from beltcalc.record.additions import design_of
from beltcalc.record.arithmetic import arithmetic_of
from beltcalc.record.names import was_released
from support.notebooks import body_of, code, extended, folder_with, in_order, markdown, words_of
from support.office import needs_office
from support.shortcuts import run_here, without_pages
from support.workbench import serving
from support.workbooks import AGAIN, Read, recalculated

DUTY = {"duty.capacity": "450 t/h", "material.name": "Salt, common dry, fine", "route.length": "40 m"}
BRIEF = "method: iso5048\n" + "".join(f"{name}: '{value}'\n" for name, value in DUTY.items())
OPENING = code("""
from beltcalc import variable
sheet = calculation.sheet
B = sheet.variable("belt.width")
gap = variable("site.opening", "b_wall", "Width of the opening in the wall", "mm")
sheet.assume(gap, 1200)
sheet.check("site.clearance", "Clearance in the wall", 1.5 * B <= gap, advice="Widen the opening.")
""")
FEEDER = code("""
P = variable("site.load", "P_site", "Load on the feeder", "kW")
sheet.chapter("supply", "Supply")
sheet.derive(P, 1.25 * sheet.variable("motor.power"), source="The site's cable schedule")
print("After the formula")
sheet.note("This is **final**.")
""")
COPY = extended(
    material=[OPENING],  # before the stage that finds the width
    drive=[markdown("## Spares\n\nOne motor of {{ motor.power }} is kept, see @check:site.clearance.")],
    finish=[FEEDER],
)
PLAIN = design(DUTY | {"method": "iso5048"})
WIDTH = PLAIN["belt.width"]


def made(folder, brief="site: {opening: 1.3 m}", copy=COPY):
    return folder_with(folder, {"parameters.yaml": BRIEF + brief, "notebook.ipynb": copy})


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = made(tmp_path_factory.mktemp("extended"))
    run_here("build", folder, "--trust", "--format", "html,xlsx")
    with without_pages():
        run_here("release", folder, "--trust", "--note", "For tender")
    return folder


@pytest.fixture
def released(built, tmp_path):
    return Path(shutil.copytree(built, tmp_path / "copy"))


def test_added_steps_read_the_settled_design_and_leave_it_as_it_is(built):
    record = json.loads((built / "build/results.json").read_bytes())
    assert design_of(record) | {"sources": {}} == json.loads(json.dumps(PLAIN.to_dict() | {"sources": {}}))
    (check,) = (each for each in record["checks"] if each.get("added"))
    assert (check["demand"], check["capacity"], check["chapter"]) == (1.5 * WIDTH, 1300, "conveyor")
    assert record["values"]["site.load"]["value"] == 1.25 * PLAIN["motor.power"]
    assert not arithmetic_of(record).faults


def test_they_stand_in_the_dossier_where_their_cells_do(built):
    text = words_of(html := body_of(built))
    body = text[text.index("Design basis") :]
    in_order(body, "site.opening", "Additional calculation", "Clearance in the wall: passes", "Route")
    in_order(body, "Spares", f"One motor of {PLAIN['motor.power']:g} kW is kept, see (", "Supply", "After the formula")
    in_order(body, "After the formula", "This is final.", "Conclusion", "The site's cable schedule")
    assert "<strong>final</strong>" in html and "Validation and the design loops" not in text
    assert 'id="sym:site.opening"' in (built / "build/dossier.html").read_text("utf-8")


def test_a_copy_with_nothing_added_gives_the_same_dossier_also_if_a_release_made_it(cli, tmp_path):
    cli("new", tmp_path / "plain")
    cli("new", tmp_path / "copy", "--notebook")
    stored = Path(__file__).parents[2] / "fixtures/format-1-conveyor/revisions/A/calculation.ipynb"
    folder_with(shutil.copytree(tmp_path / "plain", tmp_path / "old"), {"notebook.ipynb": stored.read_bytes()})
    for name in ("plain", "copy", "old"):
        status, printed = cli("build", tmp_path / name, "--trust", "--format", "html")
        assert status == 0 and "warning" not in printed
    assert body_of(tmp_path / "copy") == body_of(tmp_path / "old") == body_of(tmp_path / "plain")


def test_a_failing_check_fails_the_design_however_its_sheet_was_made(cli, tmp_path):
    own = code("""
from beltcalc import Sheet, variable
limit = variable("site.widest", "b_lim", "Widest belt", "mm")
mine = Sheet([limit], globals())
mine.check("site.belt", "Width that the site takes", mine.variable("belt.width") <= limit)
""")
    status, printed = cli("check", made(tmp_path, "site: {widest: 300 mm}", extended(finish=[own])), "--trust")
    assert status == 1 and "fails 1 check" in printed and re.search(r"FAILS +site\.belt", printed)


@pytest.mark.parametrize(
    ("brief", "cell", "status", "said"),
    [
        ("site: {openin: 1 m}", "", 2, "line 5: site.openin: is not a known name: did you mean site.opening?"),
        ("belt: {widht: 800 mm}", "", 2, "did you mean belt.width?"),
        ("site: {opening: 3 kg}", "", 2, "line 5: site.opening: '3 kg' does not fit"),
        ("", "sheet.assume(B, 500)", 3, "which added steps do not change"),
        ("", "sheet.variable('belt.wdth')", 3, "did you mean belt.width"),
    ],
)
def test_a_slip_is_refused_with_its_place(cli, tmp_path, brief, cell, status, said):
    found, printed = cli("check", made(tmp_path, brief, extended(start=[OPENING, code(cell)])), "--trust")
    assert found == status and said in printed


@needs_office
def test_the_workbook_follows_the_added_steps(built, tmp_path):
    book = Read((built / "build/calculation.xlsx").read_bytes())
    books = recalculated({"same": book.content, "narrow": book.typed({"site.opening": 1.4 * WIDTH})}, tmp_path)
    assert (books["same"].verdict, books["same"]["site.load"]) == ("The design passes.", 1.25 * PLAIN["motor.power"])
    assert (books["narrow"].result("site.clearance"), books["narrow"].verdict) == ("fails", "The design fails.")


@needs_office
def test_the_workbook_is_out_of_date_where_python_has_read_what_changed(cli, tmp_path):
    decides = code("if sheet[sheet.variable('duty.capacity')] > 400:\n    sheet.check('site.dust', 'Dust', B <= gap)")
    cli("build", made(tmp_path, "", extended(start=[OPENING, decides])), "--trust", "--format", "xlsx")
    book = Read((tmp_path / "build/calculation.xlsx").read_bytes())
    books = recalculated(
        {"less": book.typed({"duty.capacity": 440}), "wider": book.typed({"site.opening": 1500})}, tmp_path
    )
    assert (books["less"].verdict, books["wider"].verdict) == (AGAIN, "The design passes.")


def test_verify_runs_the_added_checks_on_the_machine_as_released(cli, released):
    status, printed = cli("verify", released)
    assert status == 0 and "only with --trust" in printed
    status, printed = cli("verify", released, "--trust", "--json")
    machine = json.loads(printed)["findings"][0]["machine"]
    assert status == 0 and machine["reproduced"] and not machine["gone_checks"] + machine["new_checks"]


def test_as_built_holds_the_released_parts_to_the_added_checks(cli, released):
    less = ["--set", "duty.capacity=100 t/h", "--set", f"site.opening={1.4 * WIDTH} mm", "--trust", "--json"]
    assert cli("check", released, "--as-built", "A")[0] == 2
    status, printed = cli("check", released, "--as-built", "A", *less)
    failing = [(each["name"], each["demand"]) for each in json.loads(printed)["checks"] if not each["passed"]]
    assert (status, failing) == (1, [("site.clearance", 1.5 * WIDTH)])
    assert cli("check", released, *less)[0] == 0  # a new design has a narrower belt


def test_diff_names_an_added_input_or_the_notebook_as_the_cause(cli, released):
    made(released, "site: {opening: 0.5 m}", COPY.replace("1.25 *", "1.5 *"))
    changes = json.loads(cli("diff", released / "revisions/A", released, "--trust", "--json")[1])
    assert [row["name"] for row in changes["inputs"]] == ["site.opening", "notebook"]
    assert [(row["name"], row["causes"]) for row in changes["verdicts"] + changes["values"]] == [
        ("site.clearance", ["site.opening"]),
        ("site.load", ["notebook"]),
    ]


def test_explore_holds_its_rows_to_the_added_checks_or_says_that_it_does_not(cli, released):
    vary = ["--vary", "belt.width=800;1000;1200 mm"]
    for options, widths, is_held in ((["--trust"], ["800"], True), ([], ["1000", "1200", "800"], False)):
        data = json.loads(re.search(r"(?s)\{.*\}", cli("explore", released, *vary, *options, "--json")[1])[0])
        assert sorted(re.search(r"\d+", each["set"][0])[0] for each in data["designs"]) == widths
        assert data["held_to_added_checks"] is is_held
    assert "not held to the checks that the notebook adds" in cli("explore", released, *vary)[1]


def test_batch_runs_it_for_each_row_with_that_rows_added_inputs(cli, released, no_pages):
    (table := released / "list.csv").write_text("Tag;Length (m);site.opening (m)\nC1;30;1,6\nC2;50;0,6\nC3;60;\n")
    assert cli("batch", released, table)[0] == 2
    status, printed = cli("batch", released, table, "--trust", "--format", "html")
    assert status == 1 and re.search(r"C2 +built +FAILS site\.clearance", printed)
    openings = [json.loads(each.read_bytes()) for each in sorted(released.glob("build/plant/C*/results.json"))]
    assert [each["values"]["site.opening"]["value"] for each in openings] == [1600, 600, 1300]


def test_in_jupyter_the_copy_reads_the_brief_beside_it(cli, tmp_path, monkeypatch, capfd):
    cli("new", tmp_path, "--notebook")
    (tmp_path / "parameters.yaml").write_text(BRIEF + "site: {opening: '0,5 m'}")
    monkeypatch.chdir(tmp_path)
    cells = json.loads(extended((tmp_path / "notebook.ipynb").read_bytes(), finish=[OPENING]))["cells"]
    exec("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"), {})
    record, shown = json.loads((tmp_path / "results.json").read_bytes()), capfd.readouterr().out
    assert (record["status"], record["values"]["site.opening"]["value"]) == ("fail", 500)
    assert shown.count("image/svg+xml") >= 4 and re.search(
        rf"Belt width[^|]*\| \$B\$ \| {WIDTH:g}[^\n]*belt\.width", shown
    )


@pytest.mark.parametrize("place", ["material", "finish"])
def test_the_study_in_the_dossier_is_held_to_the_added_checks(cli, tmp_path, place):
    made(tmp_path, "study: {alternatives: yes}", extended(**{place: [OPENING]}))
    record = json.loads(re.search(r"(?s)\{.*\}", cli("check", tmp_path, "--trust", "--json")[1])[0])
    rows = next(step for step in record["steps"] if step["kind"] == "table" and step["id"] == "alternatives")["rows"]
    assert len(rows) > 2 and max(row[1]["value"] for row in rows) == 800  # 1200 mm / 1.5


def test_the_notebook_names_values_that_exist_and_its_explanations_are_known():
    cells = json.loads(resources.NOTEBOOK.read_bytes())["cells"]
    names = re.findall(
        r'"(\w+\.[\w.]+)"', "".join("".join(cell["source"]) for cell in cells[5:] if cell["cell_type"] == "code")
    )
    assert len(names) > 100 and [name for name in names if not was_released(name)] == []
    assert explanations.current() <= set(json.loads(EXPLANATIONS.read_bytes()))


def test_the_workbench_has_the_conveyors_form_and_the_added_inputs(released):
    with serving(released, trust=True) as client:
        assert client.bench.settled(120).design.record["status"] == "pass"
        state = client.give("site.opening", "0.5", unit="m")
        assert (state.design.record["status"], state.problems) == ("fail", ())
        page = client.page()
        assert all(each in page for each in ("Clearance in the wall", "Width of the opening", "duty.capacity"))
        assert "held to the project" in client.page(tab="alternatives").replace("&#39;", "'")


def test_what_python_decides_is_not_said_to_hold_and_its_input_is_only_unused(cli, tmp_path):
    cell = code("""
from beltcalc import variable
sheet, power = calculation.sheet, 5
if sheet["belt.width"] > 900:
    sheet.need(gap := variable("site.opening", "b_wall", "Opening", "mm"))
    sheet.check("site.wide", "Clearance", 2 * sheet.variable("belt.width") <= gap)
""")
    made(tmp_path, copy=extended(finish=[cell]))
    printed = cli("explore", tmp_path, "--trust", "--vary", "belt.width=800;1000 mm", "--json")[1]
    assert '"held_to_added_checks": false' in printed and WIDTH <= 900
    status, printed = cli("check", tmp_path, "--trust", "--json")
    assert status == 0 and re.search(r'"unused",\s*"name": "site.opening"', printed)
