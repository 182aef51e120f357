"""A project's own tables, its other files, and what it may not reach."""

import io
import json
import os

import jsonschema
import openpyxl
import pytest
from ruamel.yaml import YAML

from beltcalc import InputError
from beltcalc.catalog.library import built_in, index
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.document import read_document
from beltcalc.project.reference import compare
from beltcalc.project.revisions import next_letter
from beltcalc.project.schema import schema
from beltcalc.resources import EXAMPLES
from support.briefs import CONVEYORS, SALT_YAML, example

CLEAN = "designation,poles,power [kW],speed [rpm]\nÉclair 1,4,5.5,1455\nÉclair 2,4,7.5,1462\n"


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def motors(content, name="motors.csv", **files):
    files = {f"catalogs/{name}": content if isinstance(content, bytes) else content.encode()} | files
    return read_catalog(files)["motors"]


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        "Price list of motors\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
        "Speed (1/min),Stock,Designation,Poles,Power (W)\n1455,90,Éclair 1,4,5500\n1462,99,Éclair 2,4,7500\n",
        "designation,poles,power,speed\nÉclair 1,4,5.5 kW,1455 rpm\nÉclair 2,4,7500 W,1462 rpm\n",
        workbook(
            ["Motors"],
            [],
            ["designation", "poles", "power [kW]", "speed [rpm]"],
            ["Éclair 1", 4, 5.5, 1455],
            [],
            ["Éclair 2", "4", "7,5", 1462],
        ),
    ],
    ids=range(7),
)
def test_a_table_saved_another_way_is_the_clean_table(saved):
    assert motors(saved, "Motors.xlsx" if saved[:2] == b"PK" else "motors.csv").cells == motors(CLEAN).cells


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (CLEAN.replace("5.5", "5.5 kg"), "motors.csv, line 2: power: .*a power is needed"),
        (CLEAN.replace("5.5", "-5.5"), "line 2: power: .*above 0"),
        (CLEAN.replace("5.5", ""), "line 2: power: is empty"),
        (CLEAN.replace("5.5", "5,5"), "line 2: .*has no column"),
        (CLEAN.replace(" [kW]", ""), "line 2: power: .*no unit"),
        (CLEAN.replace("1455", '"1,455"'), "1.455 or 1455"),
        (CLEAN.replace("speed", "sped"), r"line 1: .*did you mean `speed \[rpm\]`"),
        (CLEAN.replace("Éclair 2", "Éclair 1"), "line 3: .*twice"),
        (CLEAN + "x,4,1,1\n" * 20_000, "more than 20000 rows"),
        (b"PK\x03\x04 not a workbook", "cannot be read as an xlsx"),
        (
            workbook(["designation", "poles", "power [kW]", "speed [rpm]"], ["A", 4, "=1+1", 1455]),
            "line 2: has a formula with no stored result",
        ),
    ],
    ids=range(11),
)
def test_a_faulty_table_is_refused_with_its_line(saved, message):
    with pytest.raises(InputError, match=message):
        motors(saved)


def test_a_table_extends_the_built_in_one_unless_it_replaces_it():
    assert len(motors(CLEAN).rows) > 100
    replaced = motors(CLEAN, **{"catalogs/index.yaml": b"motors: {mode: replace, source: A supplier's list}"})
    assert (len(replaced.rows), replaced.source.citation) == (2, "A supplier's list")
    with pytest.raises(InputError, match="did you mean motors"):
        motors(CLEAN, "motor.csv")


def test_a_projects_part_is_selected(cli, project):
    status, printed = cli(
        "check",
        project(files={"parameters.yaml": SALT_YAML, "catalogs/motors.csv": CLEAN}),
        "--json",
        "--set",
        "motor.power=5.5 kW",
    )
    assert (status, json.loads(printed)["values"]["motor.model"]["value"]) == (0, "Éclair 1")


def test_each_built_in_table_reads_back_as_a_projects_own(cli):
    for name in index():
        files = {
            f"catalogs/{name}.csv": built_in(name).csv,
            "catalogs/index.yaml": f'{name}: {{mode: replace, decimal_mark: "."}}'.encode(),
        }
        assert read_catalog(files)[name].rows == built_in(name).rows, name
    assert "DRN 112M 4" in cli("catalog", "motors")[1] and "gear_units" in cli("catalog")[1]
    assert cli("catalog", "motor")[0] == 2


@pytest.mark.parametrize("link", ["parameters.yaml", "text/a.md", "figures", "build", "revisions"])
def test_a_link_out_of_the_project_is_refused(cli, project, tmp_path, link):
    folder, outside = project(), tmp_path / "outside"
    outside.mkdir()
    (outside / "file").write_text(SALT_YAML)
    (folder / link).parent.mkdir(exist_ok=True)
    (folder / link).unlink(missing_ok=True)
    (folder / link).symlink_to(outside / "file" if "." in link else outside)
    status, printed = cli("build", folder)
    assert (status, [path.name for path in outside.iterdir()]) == (2, ["file"])
    assert "leads out of the project" in printed


def test_a_pipe_or_an_outsize_file_is_refused_unread(cli, project):
    folder = project(files={"figures/huge.png": ""})
    os.truncate(folder / "figures/huge.png", 2**30)
    assert "larger than the limit of 25 MB" in cli("check", folder)[1]
    os.mkfifo(folder / "figures/a-pipe.png")
    assert "not an ordinary file" in cli("check", folder)[1]


def test_the_document_is_read_as_loosely_as_the_brief():
    document, _tree = read_document(
        {
            "document.yaml": "Title:\tNO\r\nLanguage: French\r\nPaper: A4\r\nauthor: Zoé\r\nyear: 2026\r\n".encode(
                "utf-16"
            )
        }
    )
    assert (document.title, document.language, document.paper, document.authors[0].name, document.year) == (
        "NO",
        "fr",
        "a4",
        "Zoé",
        "2026",
    )


def test_the_documents_faults_come_together_with_their_lines():
    with pytest.raises(InputError) as refusal:
        read_document({"document.yaml": b"titel: A\nstyle: fancy\naccent: #123456\ntext:\n  - {file: a.md}\n"})
    assert sorted(problem.line for problem in refusal.value.problems) == [1, 2, 3, 5]
    assert "did you mean title" in str(refusal.value)


def test_reference_values_are_read_in_any_unit_and_marked_beyond_the_tolerance():
    values = example("salt-plant").values
    text = "tolerance: 0,6 %\nvalues:\n  resistance: {effective_pull: 122,66 daN}\n"
    text += "  tension.tight: {value: 214,65 daN, remark: Low}\n"
    rows = compare(text.encode("cp1252"), "reference.yaml", values)["rows"]
    assert [(row["within"], round(row["difference"], 1)) for row in rows] == [(True, -0.5), (False, -73.6)]
    with pytest.raises(
        InputError, match=r"line 2: tension\.tigth: .*did you mean tension\.tight\?\n.*line 3.*a length is needed"
    ):
        compare(b"values:\n  tension.tigth: 1 N\n  belt.width: 1 kg\n", "reference.yaml", values)


def test_the_schema_accepts_the_examples_and_marks_a_misspelling():
    validator = jsonschema.Draft7Validator(schema())
    validator.check_schema(schema())
    for name in CONVEYORS:
        validator.validate(YAML(typ="safe").load(EXAMPLES / name / "parameters.yaml"))
    assert not validator.is_valid({"route": {"lenght": "40 m"}}) and not validator.is_valid({"route": {"length": 40}})


def test_revision_letters_go_on_after_z():
    assert list(map(next_letter, ["", "A", "Z", "AZ", "ZZ"])) == ["A", "B", "AA", "BA", "AAA"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("materials.csv", "name,least density [t/m3]\nOre,1600", "least density: .*check its unit"),
        ("materials.csv", "name,angle of repose [deg]\nOre,120", "out of range"),
        ("materials.csv", "name,least density [t/m3],greatest density [t/m3]\nOre,2,1", "exchange them"),
        ("motors.csv", CLEAN.replace(",4,5.5", ",4.5,5.5"), "whole number"),
        ("motors.csv", 'designation,poles,power [kW],speed [rpm]\nA,4,"5,5","1,460"', "speed: .*out of range"),
        ("motors.ods", "", "save it as xlsx"),
        ("index.yml", "motors: {mode: replace}", r"rename it to index\.yaml"),
    ],
)
def test_what_cannot_be_a_real_row_or_would_go_unread_is_refused(name, content, message):
    with pytest.raises(InputError, match=message):
        motors(content, name)


def test_a_decimal_comma_in_one_setting_puts_the_next_in_doubt(cli, project):
    status, printed = cli("check", project(), "--set", "belt.speed=2,3 m/s", "--set", "route.length=1.250 m")
    assert status == 2 and "1.25 or 1250" in printed


@pytest.mark.parametrize(
    "content",
    ["\ntitle: ناقل حزامي".encode("cp1256"), "\ntitle: Конвейер".encode("cp1251"), "\ntitle: é".encode() + b"\xe9"],
)
def test_text_in_another_code_page_is_refused_and_not_misread(content):
    with pytest.raises(InputError, match=r"line 2: .*save it as UTF-8"):
        read_document({"document.yaml": content})
