"""CEMA's flexure factor Ky: by length and slope on a single slope, and otherwise by each section's mean tension."""

from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from beltcalc.catalog.sources import CEMA
from beltcalc.conveyor.modes.loads import L_G, RISES, Load
from beltcalc.conveyor.modes.names import Mode
from beltcalc.conveyor.names import C_t, L, a_o, delta, g, q_B, q_G
from beltcalc.conveyor.resistance import measured
from beltcalc.conveyor.route import STRAIGHT, Section, laden
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import HIGH, Expression, Family, Text, Variable, _, constant, declare, maximum, minimum, tan, total
from beltcalc.sheet.solver import reports

A_i = declare("idlers.drag", "A_i", _("Drag of an idler set"), "N", (0, 200), HIGH)
K_y = declare("resistance.flexure_factor", "K_y", _("Flexure factor"), "", (0, 0.2), HIGH)
K_ref = Variable("resistance.standard_flexure_factor", "K_y,0", _("Flexure factor at the standard idler spacing"))
K_end = Variable("resistance.corrected_flexure_factor", "K_y,S", _("Flexure factor by the table's last column"))
K_G = Variable("resistance.loaded_flexure_factor", "K_y,G", _("Mean flexure factor under the load"))

# The edges of CEMA's tables.
LONGEST = constant(3000, "ft")
CLOSEST, WIDEST = constant(3, "ft"), constant(5, "ft")
SLACKEST, TIGHTEST = constant(1000, "lbf"), constant(16_000, "lbf")
LEAST, LAST_COLUMN, MOST = 0.016, 0.034, 0.035
SAG = 0.03  # for which they are made
ROUNDS = 5  # each leaves at most about a quarter of the error
DAMPING = 0.75  # a high Ky gives a high tension, and that a low Ky, so a whole step would overshoot


class Flexure(NamedTuple):
    """The variables of one section."""

    tension: Variable
    A: Variable
    B: Variable
    factor: Variable


@cache
def flexure_of(section: Section) -> Flexure:
    """Make the variables of a section's flexure factor."""
    prefix, mark = section.length.name.rpartition(".")[0], section.length.symbol.partition("_")[2]
    family = Family(prefix, mark, Text(_("section {number}"), number=section.label))

    def own(name: str, symbol: str, meaning: str, unit: str = "") -> Variable:
        if section is STRAIGHT:
            return Variable(f"resistance.{name}", symbol, meaning, unit)
        return family.inner(name, symbol, meaning, unit)

    return Flexure(
        own("flexure_tension", "T_Ky", _("Mean tension of the carrying run at 3 % sag"), "N"),
        own("flexure_a", "A_Ky", _("Coefficient A of the flexure factor")),
        own("flexure_b", "B_Ky", _("Coefficient B of the flexure factor")),
        K_y if section is STRAIGHT else own("flexure_factor", "K_y", _("Flexure factor")),
    )


def carry(section: Section, moving: Expression) -> Expression:
    """The friction of a carrying section. Its Ky is that of the design load, whatever lies on it."""
    idlers, factor = 0.00068 * moving * g + A_i / a_o, flexure_of(section).factor
    return section.length * (C_t * (idlers + factor * q_B * g) + factor * (moving - q_B) * g)


def flexure(sheet: ConveyorSheet) -> None:
    """Find the flexure factor Ky, unless it is given: by length and slope, or else by each section's tension."""
    if sheet.take(K_y):
        on_every_section(sheet)
        return
    _read(sheet, sheet.conveyor.modes[0])
    _warn_of_the_spacing(sheet)


def in_mode(sheet: ConveyorSheet, load: Load) -> None:
    """Ky follows the slope and the tensions, so a mode with others reads it again, at its full load."""
    is_known = K_y.name in sheet.given or measured.of_brief(sheet)
    if is_known or load.low_friction or (load.mode.way > 0 and not load.mode.is_lowered):
        return
    if not sheet.has(K_y.at(full := load.mode.case(None))) and load.case is full:
        _read(sheet, load.mode)
        return
    for factor in dict.fromkeys([K_y, *(flexure_of(each).factor for each in sheet.conveyor.sections)]):
        sheet.derive(factor, factor.at(full))


def _read(sheet: ConveyorSheet, mode: Mode) -> None:
    slopes = [sheet[section.slope] for section in sheet.conveyor.sections]
    if max(slopes) - min(slopes) < 1e-9 and sheet[L] <= sheet[LONGEST] * (1 + 1e-9):
        _by_length(sheet)
        on_every_section(sheet)
    else:
        _by_tension(sheet, mode)


def on_every_section(sheet: ConveyorSheet) -> None:
    """Give each section the Ky of the whole route."""
    for index, section in enumerate(sheet.conveyor.sections):
        if section is not STRAIGHT:
            with sheet.tabulated(index > 0):
                sheet.derive(flexure_of(section).factor, K_y)


def under(sheet: ConveyorSheet, load: Load) -> Variable:
    """Find the mean Ky of the sections that are loaded in a load case."""
    if not load.partial:
        return K_y
    loaded = [section for section, is_loaded in zip(sheet.conveyor.sections, load.loaded, strict=True) if is_loaded]
    sheet.derive(K_G, total(load.on(each, each.length * flexure_of(each).factor) for each in loaded) / L_G)
    return K_G


def _by_length(sheet: ConveyorSheet) -> None:
    why = _("The flexure factor is read by the size of the slope, up or down, and corrected for the idler spacing.")
    sheet.look_up(K_ref, "cema_flexure_factors", tan(abs(delta)), L, q_B + q_G, why=why)
    if sheet[K_ref] <= LAST_COLUMN:
        sheet.look_up(K_y, "cema_pitch_corrections", K_ref, q_B + q_G, a_o)
        return
    sheet.look_up(K_end, "cema_pitch_corrections", constant(LAST_COLUMN), q_B + q_G, a_o)
    why = _("What lies beyond the table's last column is added, up to the maximum of CEMA's tables.")
    sheet.derive(K_y, minimum(K_end + K_ref - LAST_COLUMN, MOST), why)


def _by_tension(sheet: ConveyorSheet, mode: Mode) -> None:
    loads = [
        each for each in sheet.conveyor.loads if (each.mode.way, each.mode.is_lowered) == (mode.way, mode.is_lowered)
    ]
    sections, tensions = sheet.conveyor.sections, _mean_tensions(sheet, loads)
    sheet.note(
        _(
            "On a long belt, or one of several slopes, each section takes its flexure factor from its mean tension. "
            "That is found by iteration, for a carrying run that sags 3 % where it is slackest. A tighter belt runs "
            "more easily."
        ),
        CEMA,
    )
    if any(load.kind is RISES for load in loads):
        sheet.note(_("A section takes its tension with the declines empty, where that is lower than at full load."))
    uses = [a_o, q_B, q_G, A_i, C_t, L, delta]
    for index, (section, tension) in enumerate(zip(sections, tensions, strict=True)):
        own = flexure_of(section)
        with sheet.tabulated(index > 0):
            sheet.record(own.tension, tension, uses)
            sheet.look_up(own.A, "cema_tension_factors", "A", *_keys(section))
            sheet.look_up(own.B, "cema_tension_factors", "B", *_keys(section))
            why = _("The factor is kept within the range of CEMA's tables.")
            sheet.derive(own.factor, _factor(section), why, CEMA)
    if sections == [STRAIGHT]:
        return
    header = [Text(each) for each in (_("Section"), _("Length"), _("Mean tension"))]
    rows = [[each.label, each.length, *flexure_of(each)] for each in sections]
    if not mode.name:
        caption = _("Flexure factor of each section")
        sheet.table("flexure", caption, [*header, "A", "B", Text(_("Flexure factor"))], rows)
    why = _("The whole route has their mean.")
    sheet.derive(K_y, total(each.length * flexure_of(each).factor for each in sections) / L, why)


@cache
def _keys(section: Section) -> tuple[Expression, Expression]:
    tension = flexure_of(section).tension
    return minimum(maximum(a_o, CLOSEST), WIDEST), minimum(maximum(tension, SLACKEST), TIGHTEST)


@cache
def _factor(section: Section) -> Expression:
    own, moving = flexure_of(section), q_B + laden(section, q_G)
    return minimum(maximum(moving.taken_in("lb/ft") * own.A / 10_000 + own.B / 100, LEAST), MOST)


@cache
def _rise_and_sag(section: Section, is_loaded: bool) -> tuple[Expression, Expression]:
    """How much the tension rises along a section, and the least that it may be there."""
    moving = q_B + laden(section, q_G) if is_loaded else q_B
    return carry(section, moving) + moving * g * section.lift, a_o * moving * g / (8 * SAG)


def _mean_tensions(sheet: ConveyorSheet, loads: list[Load]) -> list[float]:
    """Each section's, in the load case that loads it at the lowest tension, and so with the most friction."""
    scratch, sections = sheet.fork(), sheet.conveyor.sections
    loads = [load for load in loads if any(load.loaded) and not load.low_friction]
    scratch.values.update({flexure_of(section).factor.name: (LEAST + MOST) / 2 for section in sections})
    for _round in range(ROUNDS):
        means = [_walk(scratch, load) for load in loads]
        tensions = [
            min(
                (each[at] for load, each in zip(loads, means, strict=True) if load.loaded[at]),
                default=means[0][at],  # beyond a tripper
            )
            for at in range(len(sections))
        ]
        for section, tension in zip(sections, tensions, strict=True):
            own = flexure_of(section)
            scratch.values[own.tension.name] = tension
            scratch.values[own.A.name] = scratch.peek("cema_tension_factors", "A", *_keys(section))
            scratch.values[own.B.name] = scratch.peek("cema_tension_factors", "B", *_keys(section))
            scratch.values[own.factor.name] += DAMPING * (scratch[_factor(section)] - scratch[own.factor])
    return tensions


def _walk(sheet: ConveyorSheet, load: Load) -> list[float]:
    """The mean tension of each section, with the carrying run as slack as its sag allows."""
    terms = [_rise_and_sag(*each) for each in zip(sheet.conveyor.sections, load.loaded, strict=True)]
    ends = list(pairwise(accumulate((load.mode.way * sheet[rise] for rise, _sag in terms), initial=0.0)))
    tail = max(sheet[sag] - min(first, last) for (_rise, sag), (first, last) in zip(terms, ends, strict=True))
    return [tail + (first + last) / 2 for first, last in ends]


@reports
def _warn_of_the_spacing(sheet: ConveyorSheet) -> None:
    if sheet[a_o] > sheet[WIDEST] * (1 + 1e-9) and sheet[K_y] < MOST - 1e-9:
        text = _("CEMA's tables end at an idler spacing of 5 ft, so at {pitch} the flexure factor may be too low.")
        sheet.open_item("out-of-range", K_y.name, Text(text, pitch=a_o))
