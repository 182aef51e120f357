"""What each column of a plant's table holds, by its header: a parameter's name, or people's words for it."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.brief import DOTTED, Brief
from beltcalc.project.parameters import find
from beltcalc.project.values.grid import Grid
from beltcalc.project.values.number import LONGEST, tidy
from beltcalc.project.values.tree import Node, normal_key
from beltcalc.project.values.unit_names import is_unit
from beltcalc.sheet import PARAMETERS
from beltcalc.sheet.text import fold

Role = Literal["name", "parameter", "document", "remark", "kind", "ignored"]

NAMES = ("name", "conveyor", "id", "tag")
REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments", "description")
DOCUMENT = ("document.title", "document.subtitle", "document.number")
# A row takes its name from the first of these that it has.
_NAME_WORDS = (
    "name; conveyor; id; tag; tag no; tag number; equipment tag; equipment no; equipment number; equipment id; "
    "conveyor tag; conveyor no; conveyor number; conveyor id; conveyor name; repère; rep; convoyeur; transporteur; "
    "nom; equipment; équipement; item; item no; ref; reference; code; designation; no; n°; number; numéro"
)
_REMARK_WORDS = "; ".join(REMARKS) + "; service; remarque; remarques; observations; commentaire; commentaires; libellé"
_KIND_WORDS = "type; equipment type; category; type d'équipement; catégorie"
_PARAMETER_WORDS = {
    "duty.capacity": "capacity; design capacity; rated capacity; nominal capacity; throughput; tonnage; flow rate; "
    "mass flow; feed rate; débit; débit nominal; débit massique; débit horaire; capacité",
    "duty.peak_capacity": "peak capacity; max capacity; maximum capacity; débit de pointe; débit max; débit maxi",
    "duty.hours_per_day": "hours per day; hours/day; heures par jour; heures/jour",
    "duty.temperature": "ambient temperature; température ambiante",
    "duty.altitude": "altitude; site altitude; altitude du site",
    "route.length": "length; conveyor length; centres; centers; centre distance; center distance; c/c length; "
    "length c/c; longueur; entraxe; longueur entraxe",
    "route.lift": "lift; rise; vertical lift; lift height; dénivelé; dénivelée; dénivellation; hauteur d'élévation",
    "route.slope": "slope; incline; inclination; incline angle; angle of incline; gradient; pente; inclinaison; "
    "max slope; maximum slope; pente max; pente maxi; pente maximale",
    "material.name": "material; materials; material handled; material conveyed; conveyed material; product; "
    "bulk material; matériau; matériaux; matière; produit; produit transporté; matériau transporté",
    "material.density": "density; bulk density; masse volumique; masse volumique apparente; densité; densité apparente",
    "material.lump_size": "lump size; lump; max lump; max lump size; maximum lump size; granulométrie; "
    "taille des blocs",
    "belt.width": "width; belt width; largeur; largeur de bande; largeur bande; largeur de la bande",
    "belt.speed": "speed; belt speed; vitesse; vitesse de bande; vitesse bande; vitesse de la bande",
    "idlers.trough_angle": "trough angle; troughing angle; angle d'auge",
    "motor.power": "motor power; puissance moteur; puissance du moteur",
    "tripper.start": "tripper start; tripper from; tripper position; début du chariot; position du chariot",
    "tripper.end": "tripper end; tripper to; fin du chariot",
    "tripper.lift": "tripper lift; tripper height; tripper rise; hauteur du chariot",
    "drive.reversible": "reversible; reversing; réversible",
    "route.min_slope": "min slope; minimum slope; min angle; minimum angle; pente min; pente mini; pente minimale",
    "drive.position": "drive position; drive location; position de la commande",
    "drive.take_up": "take-up; take-up type; type de tension",
}
# No conveyor should get the project's value of these while a column that was not understood holds its own.
_HINTS = {
    "duty.capacity": r"capacit|debit|throughput|tonnage|^tph$",
    "route.length": r"length|longueur|entraxe|^long$|^l$",
    "route.lift": r"lift|denivel|height|hauteur|elevation|^h$",
    "route.slope": r"slope|inclin|pente|^angle$",
    "material.name": r"^mat(erial|eriau|iere)(type|descr|name|handl|convey)|^(typeof|typede|naturedu)(mater|produ)",
}
_INSTEAD = {"route.lift": "route.slope", "route.slope": "route.lift"}


@dataclass(frozen=True)
class Column:
    index: int
    typed: str
    role: Role = "ignored"
    name: str = ""
    unit: str = ""

    @property
    def is_measured(self) -> bool:
        variable = find(self.name) if self.role == "parameter" else None
        return variable is not None and variable.kind in ("number", "integer")

    @property
    def rank(self) -> int:
        """Among the columns of names."""
        return list(_words()).index(self.name)


@cache
def _words() -> dict[str, tuple[Role, str]]:
    roles: dict[Role, str] = {"name": _NAME_WORDS, "remark": _REMARK_WORDS, "kind": _KIND_WORDS}
    words = {fold(word): (role, fold(word)) for role, listed in roles.items() for word in listed.split("; ")}
    for name, listed in _PARAMETER_WORDS.items():
        words |= {fold(word): ("parameter", name) for word in [*listed.split("; "), name]}
    return words


def is_exact(header: str) -> bool:
    """Whether a header is one of beltcalc's own names."""
    return normal_key(header) in (*NAMES, *REMARKS, *DOCUMENT) or find(normal_key(header)) is not None


def column_of(header: str, unit: str = "", index: int = 0) -> Column:
    name = normal_key(header)
    if name in DOCUMENT or find(name):
        return Column(index, header, "document" if name in DOCUMENT else "parameter", name, unit)
    if header.startswith("#") or len(header) > LONGEST:
        return Column(index, header)
    # The unit may follow without brackets: `Capacity, t/h`, `Length in m`, `Débit en t/h`.
    bare = re.fullmatch(r"(.+?)[\s,:]+(?:(?:in|en)\s+)?(\S+)", header, re.DOTALL)
    for words, its_unit in [(header, unit), *([bare.group(1, 2)] if bare and unit in ("", bare[2]) else [])]:
        if meant := _words().get(fold(words)):
            column = Column(index, header, *meant, its_unit)
            # `Length (horizontal)` is not the length, nor `Material cost` the material.
            if is_unit(tidy(its_unit[:LONGEST])) if column.is_measured else words == header:
                return column
    return Column(index, header)


def _of_a_notebook(column: Column, unit: str) -> Column:
    """A dotted name that beltcalc does not know is left to the project's notebook."""
    is_dotted = column.role == "ignored" and re.fullmatch(DOTTED, column.typed.strip())
    return replace(column, role="parameter", name=column.typed.strip(), unit=unit) if is_dotted else column


def read_columns(grid: Grid, file: str, base: Brief) -> list[Column]:
    """The columns that have a header or a cell."""
    columns = [
        _of_a_notebook(column_of(header, unit, index), unit) if base.is_open else column_of(header, unit, index)
        for index, (header, unit) in enumerate(grid.header)
        if header or any(row[index].content for row in grid.rows)
    ]
    problems: list[Problem] = []
    taken: dict[str, Column] = {}
    for column in columns:
        if column.role in ("name", "parameter", "document") and taken.setdefault(column.name, column) is not column:
            both = f"{shorten(taken[column.name].typed)} and {shorten(column.typed)}"
            message = f"heads two columns, {both}: keep one, or put # before the other's header"
            problems.append(Problem(message, column.name))
    for column in columns:
        if column.role != "ignored" or column.typed.startswith("#"):
            continue
        if _is_near_a_name(column.typed):
            base.copy().set(normal_key(column.typed), Node(""), file, problems)
        elif (
            not column.typed and any(str(row[column.index].content)[0].isdigit() for row in grid.rows) and column.index
        ):
            message = "holds numbers and has no header: give it one, or # to ignore it"
            problems.append(Problem(message, f"column {column.index + 1}"))
        elif (meant := _may_be(column.typed)) and not {meant, _INSTEAD.get(meant)} & taken.keys():
            header, unit = grid.header[column.index]
            message = (
                f"the column {shorten(f'{header} ({unit})' if unit else header)} may hold {meant}, which no other "
                f"gives: head it `{meant}` if it does, or put # before its header to ignore it"
            )
            problems.append(Problem(message))
    roles = {column.role for column in columns}
    if not problems and "ignored" in roles and not roles & {"parameter", "document"}:
        problems.append(Problem(f"no column among {listing(columns)} gives a value of the brief: {ADVICE}"))
    if problems:
        raise InputError(replace(each, file=file, line=grid.header_line) for each in problems)
    return columns


ADVICE = "head them Tag, Capacity (t/h), Length (m), Lift (m) and Material, or with names such as belt.width"


def listing(columns: Sequence[Column]) -> str:
    return ", ".join(shorten(each.typed) if each.typed else f"column {each.index + 1}" for each in columns)


def _is_near_a_name(header: str) -> bool:
    """A header that was meant for a dotted name, unlike `Dwg. no.` or `Belt type`."""
    name = normal_key(header)[:100]
    names = [*PARAMETERS, *DOCUMENT]
    if re.fullmatch(r"\w+(\.[\w -]+)+", header) and any(each.startswith(name.split(".")[0] + ".") for each in names):
        return True
    is_code = "." in name.rstrip(".") or bool(re.fullmatch(r"\w+_\w+", header))
    return is_code and bool(difflib.get_close_matches(name, names, 1, 0.85))


def _may_be(header: str) -> str | None:
    """The parameter that a header hints at, or is a misspelt word for."""
    folded = fold(header[:LONGEST])
    words = {word: name for word, (role, name) in _words().items() if role == "parameter" and len(word) > 4}
    near = (each for each in difflib.get_close_matches(folded, words, 3, 0.82) if abs(len(each) - len(folded)) <= 1)
    hinted = (name for name, pattern in _HINTS.items() if re.search(pattern, folded))
    return next(hinted, None) or next((words[each] for each in near if each[0] == folded[0]), None)
