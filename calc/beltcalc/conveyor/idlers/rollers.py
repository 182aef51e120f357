"""The rollers: a catalogue's where one fits, by CEMA's class with that method, and otherwise by spindle and bearing."""

import re

from beltcalc.catalog import Need, Row
from beltcalc.catalog.sources import SKF
from beltcalc.conveyor.idlers.sets import D_FLOOR, K_p, c_a, c_r, carrying_sets, d_R, m_o, m_u, n_R, shorten, z_u
from beltcalc.conveyor.names import B, a_o, a_u, l_3, rolls, trough, v
from beltcalc.conveyor.pulleys import size
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.sizes import next_size, series_of
from beltcalc.machine import Enquiry, Held, Part
from beltcalc.sheet import (
    FACTOR,
    LOW,
    Amount,
    Expression,
    Family,
    Text,
    Variable,
    _,
    constant,
    declare,
    minimum,
    pi,
    root,
)

life = declare("idlers.bearing_life", "L_rol", _("Required life of the rollers' bearings"), "h", (100, 1e6))
k_dirt = declare("idlers.bearing_factor", "k_rol", _("Factor on the load of a roller's bearing"), "", FACTOR)
k_light = declare("idlers.light_bearing_factor", "k_rol,20", _("Further factor for the lightest bearing"), "", FACTOR)
offset = declare("idlers.bearing_offset", "e_rol", _("Distance from a roller's bearing to its support"), "mm", (5, 200))
tilt = declare("idlers.spindle_slope", "α_rol", _("Allowed slope of a spindle at its bearing"), "rad", (1e-4, 0.02))

BEARINGS = ("6204", "6205", "6305", "6306", "6308", "6310")  # for spindles of 20 to 50 mm
HOUSING = 0.016  # m of diameter that the shell and the bearing's housing take
STEEL = constant(206, "GPa")
CEMA_SPEED = constant(500, "rpm")
CEMA_SHELLS = {"B": (4, 5), "C": (4, 5, 6), "D": (5, 6)}  # the diameters in which each class is made, in inches
AN_INCH = 0.0254  # m
SAME_SIZE = 0.07  # by which share an inch size and its metric neighbour may differ


class Roller(Part):
    model: Variable
    article = _("Roller")
    enquiry = Enquiry([B, trough, n_R, "material.lump_size"], shared=("rollers", _("Rollers")))

    def __init__(self, prefix: str, mark: str, title: str, heading: str, load: Variable) -> None:
        super().__init__(prefix, heading, Family(prefix, mark, title))
        self.load = load
        self.model = self.declare("model", "", _("Type"), kind="text")
        self.capacity = self.declare("capacity", "c_N", _("Load capacity"), "N", safe=LOW)
        self.length = self.inner("length", "l_rol", _("Length"), "mm")
        self.spindle = self.inner("spindle", "d_sp", _("Diameter of the spindle"), "mm")
        self.rating = self.inner("bearing_rating", "C_rol", _("Dynamic load rating"), "kN")
        self.by_life = self.inner("life_capacity", "c_L", _("Load that its bearings last under"), "N")
        self.by_slope = self.inner("slope_capacity", "c_α", _("Load that its spindle is stiff enough for"), "N")
        self.class_rating = self.inner("class_rating", "C_CEMA", _("Rated load of the set"), "N")
        self.weighs: Variable = self.inner("mass", "m_rol", _("Mass"), "kg")
        self.ratings, self.variant = [d_R, self.length, self.spindle, load], [d_R, self.length]
        self.priced_by = "carrying idler" if load is c_a else "return idler"
        self.held = [Held(self.model, self.capacity, specified={self.capacity: load})]


CARRY = Roller("carry_roller", "o", _("carrying roller"), _("Carrying roller"), c_a)
RETURN = Roller("return_roller", "u", _("return roller"), _("Return roller"), c_r)


def rollers(sheet: ConveyorSheet) -> None:
    """Select and check the carrying and the return rollers."""
    sheet.note(_("Each roller must have the right diameter and length, and carry its load at the belt's speed."))
    for roller, count in ((CARRY, sheet[carrying_sets(sheet) * rolls]), (RETURN, sheet[z_u])):
        _length(sheet, roller)
        if not (_listed(sheet, roller) or _by_class(sheet, roller)):
            _by_bearing(sheet, roller)
        _check_size(sheet, roller)
        if sheet.take(roller.capacity):
            text = _("Shorten {pitch}, or choose a stronger roller.")
            advice = Text(text, pitch=(a_o if roller is CARRY else a_u).name)
            sheet.check(f"{roller.prefix}.load", roller.label(_("Load")), roller.load <= roller.capacity, advice=advice)
        else:
            text = _("The {part} is not checked, since no rating for it is known.")
            sheet.not_checked(f"{roller.prefix}.load", Text(text, part=roller.title))
        if sheet.has(roller.spindle, turning := m_o if roller is CARRY else m_u):
            spindle = size.STEEL * pi / 4 * roller.spindle**2 * roller.length
            with sheet.tabulated():
                sheet.estimate(roller.weighs, (turning / rolls if roller is CARRY else turning) + spindle)
        if count:
            roller.enter(sheet, count)


def _check_size(sheet: ConveyorSheet, roller: Roller) -> None:
    """A given designation states a size, which the masses, the speed and the trough of this design may not have."""
    typed = sheet.word(roller.model) if sheet.is_given(roller.model) else ""
    if match := re.search(r"(\d+) *[×x] *(\d+)", typed):
        diameter, length = (int(each) / 1000 for each in match.groups())
    elif match := re.fullmatch(r"(?i)\s*CEMA [A-F](\d)\s*", typed):
        diameter, length = int(match[1]) * AN_INCH, sheet[roller.length]
    else:
        return
    across, long = (constant(round(each * 1000), "mm") for each in (diameter, length))
    text = _("Give idlers.diameter as {diameter}, or leave {model} out to have it chosen.")
    advice = Text(text, diameter=Amount(sheet[across], "mm"), model=roller.model.name)
    title = roller.label(_("Diameter of the given type"))
    suits = sheet.check(f"{roller.prefix}.diameter", title, abs(across - d_R) <= SAME_SIZE * d_R, advice=advice)
    if not (suits or sheet.is_given(d_R)) and diameter > max(sheet[d_R], sheet.asked(D_FLOOR)):
        sheet.ask(D_FLOOR, diameter)
    text = _("Give a roller that is {length} long, or leave {model} out to have it chosen.")
    fits = abs(long - roller.length) <= SAME_SIZE * roller.length
    advice = Text(text, length=roller.length, model=roller.model.name)
    sheet.check(f"{roller.prefix}.length", roller.label(_("Length of the given type")), fits, advice=advice)


def _length(sheet: ConveyorSheet, roller: Roller) -> None:
    count = 1 if roller is RETURN else int(sheet[rolls])
    column = {1: "return roller", 3: "centre roll with ends"}.get(count)
    listed = column and sheet.peek("roller_lengths", column, B)
    if column and listed and (count != 3 or abs(listed - sheet[l_3]) <= 0.01):
        sheet.look_up(roller.length, "roller_lengths", column, B)
        return
    shares: dict[int, Expression] = {1: B + constant(200, "mm"), 2: 0.58 * B, 3: l_3, 5: 0.22 * B}
    sheet.estimate(roller.length, shares[count])


def _listed(sheet: ConveyorSheet, roller: Roller) -> bool:
    """Says whether the catalogue, or the brief itself, settles the roller."""
    table = sheet.catalog["rollers"]
    column = next((name for speed, name in table.across if speed >= sheet[v] - 1e-9), None)
    if sheet.is_given(roller.model):
        if _own_name(sheet, roller):
            return False
        rows = sheet.named(roller.model, "rollers", unless=roller.capacity)
    else:
        same = table.where("roller diameter", sheet[d_R], "length")
        rows = [row for row in same if abs(row["length"] - sheet[roller.length]) <= 0.01]
        if not (column and any((row[column] or 0) >= sheet[roller.load] for row in rows)):
            return sheet.is_given(roller.capacity)
    needs = [Need(_("Load capacity"), column or table.across[-1][1], ">=", roller.load)]
    if (row := sheet.select(roller.model, "rollers", rows if column else [], needs)) and column:
        sheet.rating(roller.capacity, "rollers", row, column, roller.model)
    return True


def _own_name(sheet: ConveyorSheet, roller: Roller) -> str:
    """The bearing or the CEMA class in a given designation of the kind that is written here."""
    typed = sheet.stated(roller.model, "")
    match = re.fullmatch(rf"(?i)\s*CEMA ([B-D])\d\s*|.*\b({'|'.join(BEARINGS)})\s*", typed)
    return (match[1] or match[2]).upper() if match else ""


def _by_class(sheet: ConveyorSheet, roller: Roller) -> bool:
    """CEMA rates a whole set of three equal rollers, in widths of whole inches."""
    named = _own_name(sheet, roller)
    if named in BEARINGS or not (named or sheet.conveyor.method.name == "cema"):
        return False
    inches = round(sheet[d_R] / AN_INCH)
    angle = next((each for each in (20, 35, 45) if sheet[trough] <= constant(each + 0.01, "deg").value({})), None)
    column = "return" if roller is RETURN else f"troughed at {angle}°"
    table, best = sheet.catalog["cema_idlers"], dict[str, Row]()
    is_rated = column in table.units and (roller is RETURN or sheet[rolls] == 3)
    for row in table.ordered("class", "belt width") if is_rated else ():
        shells = CEMA_SHELLS.get(row["class"], (inches,))
        is_made = inches in shells or (inches < shells[0] and not sheet.is_given(d_R))
        if row["belt width"] >= sheet[B] * 0.98 and row[column] and (row["class"] == named if named else is_made):
            best.setdefault(row["class"], row)

    def rate(on: ConveyorSheet, row: Row) -> None:
        on.rating(roller.class_rating, "cema_idlers", row, column, roller.model)
        rating = K_p * roller.class_rating if roller is CARRY else roller.class_rating
        why = _("The class is rated at 500 rpm, and carries less when it turns faster.")
        on.derive(roller.capacity, rating * root(minimum(CEMA_SPEED / n_R, 1), 3), why)

    def trial(scratch: ConveyorSheet, row: Row) -> None:
        rate(scratch, row)
        scratch.check(f"{roller.prefix}.load", _("Load capacity"), roller.load <= roller.capacity)

    def name(row: Row) -> str:
        return f"CEMA {row['class']}{inches}"

    why = Text(_("The {part} is of the lightest class that carries its load."), part=roller.title)
    if named:  # a class that has no rating for this set stays unrated
        sheet.take(roller.model)
        if best:
            rate(sheet, best[named])
        return True
    if not (chosen := sheet.choose(roller.model, best.values(), trial, why, name)):
        return False
    rate(sheet, chosen)
    if inches < (least := CEMA_SHELLS.get(chosen["class"], (inches,))[0]):
        sheet.ask(D_FLOOR, least * AN_INCH)
    return True


def _by_bearing(sheet: ConveyorSheet, roller: Roller) -> None:
    rows = [row for name in BEARINGS for row in sheet.catalog["ball_bearings"].where("designation", name)]
    sheet.assume(life, 30_000)
    sheet.assume(k_dirt, 1.4, _("CEMA's ratings amount to a factor of about 1, and Rulmeca's lightest to about 2."))
    sheet.assume(offset, 24, _("With it, the spindles give the catalogue's long rollers their listed ratings."))
    sheet.assume(tilt, 0.00436, _("That is fifteen minutes of arc."))

    def rate(on: ConveyorSheet, row: Row) -> None:
        on.rating(roller.spindle, "ball_bearings", row, "bore", roller.model)
        on.rating(roller.rating, "ball_bearings", row, "C", roller.model)
        why = _("Its two bearings share the load, and must reach their life.")
        factor: Expression = k_dirt
        if row["designation"] == BEARINGS[0] and not sheet.is_given(k_dirt):
            on.assume(
                k_light, 1.5, _("With it, this bearing gives the catalogue's short rollers their listed ratings.")
            )
            factor = k_dirt * k_light
        on.derive(roller.by_life, 2 * roller.rating / (factor * root(n_R * life / 1e6, 3)), why, SKF)
        why = _("Its spindle bends between the supports, and must not tilt the bearings by more than is allowed.")
        on.derive(roller.by_slope, pi * STEEL * roller.spindle**4 * tilt / (16 * offset * roller.length), why)
        on.derive(roller.capacity, minimum(roller.by_life, roller.by_slope))

    def trial(scratch: ConveyorSheet, row: Row) -> None:
        rate(scratch, row)
        scratch.check(f"{roller.prefix}.load", _("Load capacity"), roller.load <= roller.capacity)

    def name(row: Row) -> str:
        size = " × ".join(f"{sheet[each] * 1000:.0f}" for each in (d_R, roller.length))
        return f"Ø{size}, Ø{row['bore'] * 1000:.0f}, {row['designation']}"

    why = Text(
        _("No listed {part} fits, so it is ordered by its shell, its spindle and the lightest bearing that serves."),
        part=roller.title,
    )
    row = next((each for each in rows if each["designation"] == _own_name(sheet, roller)), None)
    if row:
        sheet.take(roller.model)
    elif not (row := sheet.choose(roller.model, rows, trial, why, name)):
        if not rows or sheet.take(roller.model):
            return
        sheet.decide(roller.model, name(row := rows[-1]), why, [roller.load])
    rate(sheet, row)
    if row is rows[-1] and not sheet.is_given(roller.model):
        shorten(sheet, a_o if roller is CARRY else a_u, sheet[roller.capacity / roller.load])
    if (least := row["outside diameter"] + HOUSING) > sheet[d_R] + 1e-9:
        larger = next_size(series_of(sheet).rollers, least) or least
        if not sheet.is_given(d_R):
            sheet.ask(D_FLOOR, larger)
        fits = constant(round(least * 1000), "mm") <= d_R
        sheet.check(
            f"{roller.prefix}.shell",
            roller.label(_("Room for the bearing")),
            fits,
            advice=Text(_("Raise idlers.diameter to {diameter}."), diameter=Amount(larger, "mm")),
        )
