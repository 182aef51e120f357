"""The bill of materials: a line for each part that is bought, with its mass and its price where those are known."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from beltcalc.catalog.table import PRICE
from beltcalc.conveyor.belt.length import z_sp
from beltcalc.conveyor.belt.strength import BELT
from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.handover.words import in_english, plain
from beltcalc.conveyor.idlers import rollers
from beltcalc.conveyor.idlers.supports import TRANSOM
from beltcalc.conveyor.light.pull import L_g
from beltcalc.conveyor.loop.take_up import GEAR
from beltcalc.conveyor.names import B, belt_type, m_cw
from beltcalc.conveyor.options.prices import given_prices
from beltcalc.conveyor.standing.unknown import variables_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.backstop import sits_on
from beltcalc.drive.transmission.bought import n_in
from beltcalc.machine import Part
from beltcalc.sheet import Amount, Text, Variable, _, phrase
from beltcalc.sheet.record import plain_of

BOUGHT = ("selected", "made", "to-be-sourced")


@dataclass
class Line:
    """Its mass and its price are those of one, or of a metre. docs/formats.md specifies the fields."""

    name: str
    title: Text
    article: Text
    status: str
    quantity: float
    description: list[Any] = field(default_factory=list)
    unit: str = ""
    mass: float | None = None
    price: float | None = None
    like: str = ""
    included_in: Text | None = None
    covers: list[Text] | None = None


def bill_of(sheet: ConveyorSheet) -> list[dict[str, Any]]:
    """The lines refer to no value of the sheet, so those of several conveyors can be printed together."""
    bill = _Bill(sheet)
    lines = [*bill.lines.values(), *bill.with_no_part(), *bill.packages()]
    stored = plain_of(
        [
            {key: each for key, each in vars(line).items() if each is not None or key in ("mass", "price")}
            for line in lines
        ]
    )
    common = specifications(stored)
    return [line | {"description": common[line["like"]]} for line in stored]


def specifications(lines: Iterable[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """For each `like` of these stored lines, a description that serves them all: each rating is at its maximum."""
    found: dict[str, dict[str | int, Any]] = {}
    for line in lines:
        items = found.setdefault(line["like"], {})
        names = Counter[str]()  # two sizes may have one name
        for at, item in enumerate(line["description"]):
            if (amount := _amount(item)) is None:
                items.setdefault(at, item)
                continue
            names[name := repr(item["args"]["name"])] += 1
            key = f"{name}{names[name]}"
            if key not in items or amount > items[key]["args"]["value"]["value"]:
                items[key] = item
    return {like: list(items.values()) for like, items in found.items()}


def _amount(item: Any) -> float | None:
    """The number of a stored item that gives a name and a quantity."""
    match item:
        case {"args": {"name": _name, "value": {"value": int() | float() as number}}}:
            return number
    return None


def _listed_prices(sheet: ConveyorSheet) -> dict[str, float]:
    """What a project's own tables ask for the rows that the design has read, by the name of each part's model."""
    found: dict[str, float] = {}
    if not any(PRICE in table.columns for table in sheet.catalog.own.values()):
        return found
    for step in sheet.steps:
        table = step.detail.get("table")
        if step.variable and step.kind in ("selection", "rating") and table and PRICE in table.columns:
            row = table.rows[step.detail["cells"][0][0]]
            model = step.variable if step.kind == "selection" else step.detail["uses"][0]
            if row[PRICE.name] and row["designation"] == sheet.values.get(model.name):
                found[model.name] = row[PRICE.name]
    return found


class _Bill:
    def __init__(self, sheet: ConveyorSheet) -> None:
        self.sheet, self.variables = sheet, variables_of(sheet)
        self.prices, self.listed = given_prices(sheet), _listed_prices(sheet)
        self.lines = {part: self._line(part, own) for part, own in sheet.components.items() if own["status"] in BOUGHT}
        for drive in sheet.conveyor.drives:
            if drive.gear_unit in self.lines:
                self._as_one_unit(drive)

    def _described(self, variable: Variable) -> Text:
        value = self.sheet.values[variable.name]
        if isinstance(value, str) and variable.choices and value in variable.choices:
            value = phrase(variable.choices[value])
        elif not isinstance(value, str | bool | Text):
            value = round(value) if variable.kind == "integer" else Amount(value, variable.unit)
        return Text(_("{name}: {value}"), name=plain(variable.meaning), value=value)

    def _line(self, part: Part, component: Mapping[str, Any]) -> Line:
        sheet, model = self.sheet, component["designation"]
        incidental = part.names(sheet, part.incidental)
        names = dict.fromkeys(part.names(sheet, part.variant if model else [*part.ratings, *part.variant]))
        line = Line(
            part.name,
            component["title"],
            plain(part.article or component["title"]),
            component["status"],
            component["quantity"],
            [sheet.word(model)] if model else [],
            mass=sheet[component["mass"]] if "mass" in component else None,
        )
        line.description += [self._described(self.variables[name]) for name in names if name not in incidental]
        line.like = in_english([line.article, *line.description])
        if part.cut_to and sheet.has(part.cut_to):
            line.quantity, line.unit = sheet[part.cut_to], "m"
            line.mass = line.mass and line.mass / line.quantity
        if model and model.name in self.listed:
            is_by_area = model is belt_type
            line.price = self.listed[model.name] * ((sheet[B] if line.unit else sheet[B * L_g]) if is_by_area else 1)
        elif part.priced_by in ("belt", "pulleys") and part.priced_by in self.prices and line.mass:
            line.price = self.prices[part.priced_by] * line.mass
        return line

    def _stated(self, *variables: Variable) -> list[Text]:
        return [self._described(each) for each in variables if self.sheet.has(each)]

    def _as_one_unit(self, drive: Drive) -> None:
        """A gear unit's line states its whole duty. Its backstop and its torque arm are alike wherever it is.

        What is left out of `like` here is a minimum, so that one article serves all at the maximum of them.
        """
        sheet, gears, backstop = self.sheet, drive.gear_unit, drive.backstop
        unit = self.lines[gears]
        within = self.lines.get(backstop) if sits_on(sheet, backstop) == "gear-unit" else None
        if within:  # the torque at which it slips is a maximum, and so cannot be raised
            unit.description += (own := self._stated(backstop.model, backstop.M_slip))
            unit.like = in_english([unit.like, *own])
            within.like = in_english([within.article, unit.like])
        if arm := self.lines.get(gears.arm):
            arm.like = in_english([arm.article, *self._stated(gears.l_arm), unit.like])
        if unit.status == "to-be-sourced":
            unit.description += [self._described(self.variables[name]) for name in gears.names(sheet, gears.incidental)]
            unit.description += self._stated(n_in if sheet.has(n_in) else drive.motor.n_N)
        if within:
            unit.description += self._stated(backstop.M_unit)

    def with_no_part(self) -> Iterator[Line]:
        """What is bought beside the belt and the take-up. The belt that a splice takes is in the belt's line."""
        sheet = self.sheet
        if BELT in self.lines and sheet.has(z_sp):
            title, belt = Text(_("Belt splice")), self.lines[BELT].description
            yield Line(
                z_sp.name, title, title, "made", round(sheet[z_sp]), belt, mass=0, like=in_english([title, *belt])
            )
        if GEAR in self.lines and sheet.has(m_cw) and sheet[m_cw] > 0:
            title, mass = Text(_("Counterweight")), [Amount(sheet[m_cw], "kg")]
            yield Line(m_cw.name, title, title, "made", 1, mass, mass=sheet[m_cw], like=in_english([title, *mass]))

    def packages(self) -> Iterator[Line]:
        """The brief prices an idler and a drive as a whole."""
        sheet, parts = self.sheet, list(self.sheet.components)
        if "idler_set" in self.prices:
            for kind, title, counted in (
                ("carrying idler", _("Carrying idler, complete"), TRANSOM),
                ("return idler", _("Return idler, complete"), rollers.RETURN),
            ):
                members = [part for part in parts if part.priced_by == kind]
                if counted in self.lines:
                    price = self.prices["idler_set"] * sheet[B]
                    yield from self._package(title, counted, members, B, price)
        if "drive" in self.prices:
            for motor in (part for part in self.lines if part.first.name == "motor"):
                members = [part for part in parts if part.priced_by == "drive" and part.owner is motor.owner]
                power = self.variables[motor.names(sheet, ["motor.power"])[0]]
                price = self.prices["drive"] * sheet[power] / 1000
                yield from self._package(_("Drive, complete"), motor, members, power, price)

    def _package(
        self, wording: str, counted: Part, members: Sequence[Part], size: Variable, price: float
    ) -> Iterator[Line]:
        """One line has the price of them all, less what a supplier's table has priced of them.

        There is none where some of them stand already, or where nothing is left of the price.
        """
        if not all(part in self.lines for part in members):
            return
        lines, count = [self.lines[part] for part in members], self.lines[counted].quantity
        rest = [line for line in lines if line.price is None]
        left = price - sum(line.price * line.quantity for line in lines if line.price is not None) / count
        if not rest or (left <= 0 and len(rest) < len(lines)):
            return
        article = Text(wording)
        title = counted.owner.labelled(article) if counted.owner else article
        covers = list({in_english(line.article): line.article for line in rest}.values())
        description = [self._described(size), Text(_("Price of: {parts}"), parts=covers)]
        for line in rest:
            line.included_in = article
        like = in_english([article, *description])
        yield Line(
            f"{counted.name}.package", title, article, "package", count, description, "", 0, left, like, covers=covers
        )
