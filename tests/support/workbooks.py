"""Making a workbook without a kernel, typing into it, and reading it back."""

import csv
import io
import math
import re
import zipfile
from dataclasses import dataclass
from functools import cache
from html import unescape
from xml.etree import ElementTree

from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages
from beltcalc.conveyor.as_built import machine_of
from beltcalc.conveyor.loop.take_up import SETTING
from beltcalc.dossier.workbook.writer import write_xlsx
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.tracing.held import followed
from beltcalc.project.parameters import brief_from_data
from beltcalc.resources import EXAMPLES
from beltcalc.sheet import Given
from beltcalc.sheet.record import record_of
from beltcalc.sheet.units import US_UNITS, pretty
from support.briefs import UNITS, VARIED, example, ordinary, varied
from support.kinds import seeded
from support.office import converted
from support.printed import dossier_of

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_PRINTED = {pretty(each): each for each in ("kN", "kN*m", *US_UNITS.values())}
FOLLOWED_IN_FULL = ("overland", "gravel-audit", "gravel-drive", "stockyard")
AGAIN = "beltcalc has to be run again."


class Read:
    """The first two sheets of a workbook, by the names of their cells. It reads the XML itself, for speed."""

    def __init__(self, content):
        self.content, archive = content, zipfile.ZipFile(io.BytesIO(content))
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        titles = [each.get("name") for each in book.iter(MAIN + "sheet")]
        self.places = {
            each.get("name"): (titles.index(found[1]) + 1, found[2], int(found[3]))
            for each in book.iter(MAIN + "definedName")
            if (found := re.fullmatch(r"'?(.*?)'?!\$(\w)\$(\d+)", each.text))
        }
        strings = [
            "".join(text.text or "" for text in each.iter(MAIN + "t"))
            for each in ElementTree.fromstring(archive.read("xl/sharedStrings.xml"))
        ]
        self.cells, self.formulas = {}, {}
        for number in (1, 2):
            for cell in ElementTree.fromstring(archive.read(f"xl/worksheets/sheet{number}.xml")).iter(MAIN + "c"):
                key, text, kind = (number, cell.get("r")), cell.findtext(MAIN + "v"), cell.get("t", "n")
                self.cells[key] = (
                    strings[int(text)] if kind == "s" else float(text) if kind == "n" and text else text or ""
                )
                self.formulas[key] = cell.findtext(MAIN + "f")

    def _at(self, name, column):
        sheet, own, line = self.places[cell_name(name)]
        return sheet, f"{column or own}{line}"

    def __contains__(self, name):
        return cell_name(name) in self.places

    def __getitem__(self, name):
        return self.beside(name, None)

    def beside(self, name, column):
        return self.cells.get(self._at(name, column), "")

    def formula(self, name):
        return self.formulas[self._at(name, None)]

    @property
    def verdict(self):
        return self["verdict"]

    def unit(self, name):
        return self.beside(name, "D")

    def state(self, name):
        return self.beside(name, "H")

    def result(self, check):
        return self.beside(f"check_{check}", "D")

    def given(self, record, changes):
        """The file with these values, in their declared units, typed into it."""
        values = record["values"]
        return self.typed(
            {
                name: in_unit(value, values[name]["unit"], self.unit(name)) if name in values else value
                for name, value in changes.items()
            }
        )

    def typed(self, changes):
        """The file with these cells typed over, and every stored result left as it was."""
        archive, output = zipfile.ZipFile(io.BytesIO(self.content)), io.BytesIO()
        parts = {name: archive.read(name) for name in archive.namelist()}
        for name, value in changes.items():
            sheet, address = self._at(name, None) if isinstance(name, str) else name
            body = f' t="inlineStr"><is><t>{value}</t></is>' if isinstance(value, str) else f"><v>{value!r}</v>"
            part, old = f"xl/worksheets/sheet{sheet}.xml", rf'(<c r="{address}" s="\d+").*?</c>'
            parts[part] = re.sub(old.encode(), rf"\1{body}</c>".encode(), parts[part], count=1)
        with zipfile.ZipFile(output, "w") as copy:
            for name, content in parts.items():
                copy.writestr(name, content)
        return output.getvalue()


class Recalculated:
    """The sheet of the calculation, as LibreOffice works it anew."""

    def __init__(self, path):
        first, _header, *rows = csv.reader(path.read_text("utf-8").splitlines())
        self.verdict, self.rows = first[0], {row[8]: row for row in rows if row[8]}

    def __contains__(self, name):
        return cell_name(name) in self.rows

    def __getitem__(self, name):
        text = self.rows[cell_name(name)][2]
        try:
            return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except ValueError:
            return text

    def unit(self, name):
        return self.rows[cell_name(name)][3]

    def state(self, name):
        return self.rows[cell_name(name)][7]

    def result(self, check):
        return self.rows[cell_name(f"check_{check}")][3]

    @property
    def flagged(self):
        return [name for name, row in self.rows.items() if row[7] and "no check rests" not in row[7]]


def recalculated(contents, folder):
    """Each of these workbooks, by its key. Only their second sheet is written, which takes a third of the time."""
    files = [folder / f"book{at}.xlsx" for at in range(len(contents))]
    for file, content in zip(files, contents.values(), strict=True):
        file.write_bytes(content)
    converted(files, "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,false,false,false,false,2", folder)
    paths = [next(folder.glob(f"{file.stem}-*.csv")) for file in files]
    return dict(zip(contents, map(Recalculated, paths), strict=True))


def cell_name(name):
    return re.sub(r"\W", "_", name)


def all_formulas(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    sheets = [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
    return [unescape(each) for sheet in sheets for each in re.findall(r"<f\b[^>]*>(.*?)</f>", sheet)]


@dataclass
class Designed:
    results: object
    given: dict
    catalog: Catalog

    def __post_init__(self):
        self.record = self.results.to_dict()
        self.workings = followed(self.record, self.given, self.catalog)

    def workbook(self, **document):
        return Read(write_xlsx(dossier_of(self.results, **document), self.workings, lambda key: ""))

    def checked(self, changes, set_again=False):
        """The record of the same parts with these values given, as `check --as-built` finds it."""
        set_again = set_again or any(name in self.given for name in (*SETTING.values, *SETTING.steered_by))
        brief = self.given | {name: Given(value) for name, value in changes.items()}
        machine = machine_of(self.record, brief, set_again=set_again)
        return record_of(stages.settle(machine.given, Catalog(self.catalog.own), machine.built))


@cache
def designed(name):
    """An example, one of the varied briefs, a random one by its seed, or one by its kind and seed."""
    if isinstance(name, tuple):
        brief = brief_from_data(seeded(*name), catalog := Catalog())
        return Designed(direct.calculate(brief, catalog), brief.given, catalog)
    if isinstance(name, int) or name in VARIED:
        catalog = Catalog()
        brief = brief_from_data(VARIED.get(name) or ordinary(name, undulating=name % 2), catalog)
        return Designed(varied(name) if name in VARIED else direct.calculate(brief, catalog), brief.given, catalog)
    settings = ["study.alternatives=no"] * (name == "overland")  # which adds only tables, and takes long
    settings += ["study.dynamics=no"] * (name in FOLLOWED_IN_FULL)
    brief, catalog = direct.validated(Job.open(EXAMPLES / name, settings))
    return Designed(example(name, *settings), brief.given, catalog)


def in_unit(number, declared, printed):
    """In the unit that a row prints, by pint and not by the product's own conversion."""
    if printed.replace("tr/min", "rpm") == pretty(declared):
        return number
    return UNITS.Quantity(number, declared).to(_PRINTED[printed]).magnitude


def _close(found, wanted):
    return isinstance(found, float) and math.isclose(found, wanted, rel_tol=1e-6, abs_tol=1e-6)


def unflagged_faults(book, record, suffix="_held"):
    """Where a workbook that does not say that a row is out of date has it otherwise than the record."""
    faults = []
    for name, entry in record["values"].items():
        key = name + suffix * (name + suffix in book)
        if key not in book:
            faults += [f"{name} has no cell"] * (book.verdict != AGAIN and entry["origin"] == "derived")
        elif book.state(key) or isinstance(entry["value"], str):
            continue
        elif isinstance(entry["value"], bool):
            faults += [name] * (book[key] not in (("yes", "oui") if entry["value"] else ("no", "non")))
        elif not _close(book[key], wanted := in_unit(entry["value"], entry["unit"], book.unit(key))):
            faults.append(f"{name}: {book[key]}, not {wanted}")
    for check in record["checks"]:
        name = check["name"] + suffix * (f"check_{check['name']}{suffix}" in book)
        if f"check_{name}" not in book:
            faults += [f"the check {name} is missing"] * (book.verdict != AGAIN)
        elif not book.state(f"check_{name}"):
            found = book[f"check_{name}"], book.result(name) in ("passes", "conforme")
            if not (_close(found[0], check["utilisation"]) and found[1] == check["passed"]):
                faults.append(f"the check {name}: {found}, not {check['utilisation']}")
    return faults
