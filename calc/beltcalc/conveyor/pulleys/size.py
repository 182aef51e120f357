"""The diameter and the mass of a pulley."""

from collections.abc import Sequence

from beltcalc.catalog.sources import DIN_22101, MAAZ
from beltcalc.conveyor.drives.arrangement import own_transmission
from beltcalc.conveyor.drives.names import FIRST
from beltcalc.conveyor.load.remedies import for_less_load, for_less_tension
from beltcalc.conveyor.names import B, carcass, k_N, t_B, t_c, v
from beltcalc.conveyor.pulleys.names import DRIVE, Pulley
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive import gear_unit
from beltcalc.drive.sizes import next_size, series_of
from beltcalc.errors import DesignError, Said
from beltcalc.sheet import Text, Variable, _, constant, maximum, pi
from beltcalc.sheet.solver import Request, reports

SHAFTS_ACROSS = 3
HUBS_RETRIED = Request("drive_pulley.hubs_retried", False)
BEARING_CLEAR = constant(50, "mm")  # from the end of the face to the middle of its bearing, at least
STEEL = constant(7850, "kg/m^3")
BORE = constant(0.95)  # of a shell, over its diameter
SHARE_OF_DRIVE = {"drive pulley": 1.0, "end pulley": 0.8, "bend pulley": 0.63}


def _table_row(sheet: ConveyorSheet) -> str:
    return sheet.word(carcass).replace("-", " ")


def _likely_diameter(sheet: ConveyorSheet, pulley: Pulley) -> float:
    least = sheet.peek("pulley_diameters", pulley.column, _table_row(sheet), k_N) or 0
    least = max(least, sheet.expected(pulley.hub_diameter) or 0)
    return next_size(series_of(sheet).pulleys, least) or least


def anticipate(sheet: ConveyorSheet, pulley: Pulley) -> None:
    """Put on the sheet what the resistances need of a pulley before it is designed."""
    sheet.ahead(pulley.diameter, 1000 * (_likely_diameter(sheet, pulley) or 1.25), estimate=True)
    sheet.ahead(pulley.tension, 10_000)
    if pulley is not DRIVE:
        sheet.ahead(pulley.shaft, 60)
        anticipate_mass(sheet, pulley)


def anticipate_mass(sheet: ConveyorSheet, pulley: Pulley) -> None:
    """It is estimated from the diameter that the pulley is about to get, which saves a pass."""
    if sheet.has(pulley.mass):
        return
    scratch = sheet.fork()
    if not scratch.take(pulley.diameter):
        scratch.values[pulley.diameter.name] = _likely_diameter(sheet, pulley)
    proportions(scratch, pulley)
    sheet.ahead(pulley.mass, scratch[pulley.mass], estimate=True)


def least_diameter(sheet: ConveyorSheet, pulley: Pulley) -> None:
    """The least diameter for a rubber belt, where the belt's class is known."""
    if not sheet.has(k_N):
        return
    why = _("A pulley must be large enough not to strain the carcass.")
    if not sheet.look_up(
        pulley.min_diameter, "pulley_diameters", pulley.column, _table_row(sheet), k_N, why=why, optional=True
    ):
        multiple = round(SHARE_OF_DRIVE[pulley.column] * (145 if sheet.word(carcass) == "steel-cord" else 108))
        why = _("The table ends below this belt, so the least diameter is a multiple of the carcass's thickness.")
        listed = [row[pulley.column] for row in sheet.catalog["pulley_diameters"].where("carcass", _table_row(sheet))]
        last = constant(round(1000 * max(filter(None, listed), default=0)), "mm")
        sheet.derive(pulley.min_diameter, maximum(multiple * (t_c if sheet.has(t_c) else t_B), last), why, DIN_22101)


def diameter(sheet: ConveyorSheet, pulley: Pulley, geared: float | None = None) -> None:
    """Choose and check the pulley's diameter, and find its speed. A given ratio asks for the size `geared`."""
    D = pulley.diameter
    if sheet.is_given(D):
        sheet.take(D)
    else:
        given = sheet.stated(pulley.shaft, 0)
        is_bulk = bool(sheet.conveyor.method.resistances)  # whose shafts are never as thin as the smallest pulley's
        sheet.ahead(pulley.hub_diameter, 1000 * _round_hubs(sheet, given / 1000), placeholder=is_bulk)
        least = max(sheet[each] for each in (pulley.min_diameter, pulley.hub_diameter) if sheet.has(each))
        sizes = series_of(sheet).pulleys
        first = next((at for at, size in enumerate(sizes) if size >= least - 1e-9), len(sizes))

        def trial(scratch: ConveyorSheet, size: float) -> None:
            _check(scratch, pulley)
            scratch.check(f"{pulley.prefix}.hub", _("Room for the shaft and its hubs"), pulley.hub_diameter <= D)

        why = _("The diameter is the smallest standard one that suits the belt and is three times the shaft's.")
        if geared and geared > least - 1e-9 and geared != sizes[first]:
            why = _("The diameter is the standard one with which the given ratio keeps the belt's speed.")
            sheet.decide(D, geared, why, [v])
        # The size below is tried for the record alone.
        elif not sheet.choose(D, sizes[max(first - 1, 0) :], trial, why):
            _largest(sheet, pulley)
        if geared and geared < least - 1e-9:
            _try_smaller_hubs(sheet, pulley, geared)
    _check(sheet, pulley)
    sheet.derive(pulley.speed, v / (pi * D), _("The belt turns it at the following speed."))


def _try_smaller_hubs(sheet: ConveyorSheet, pulley: Pulley, size: float) -> None:
    """A larger pulley has more torque and so a thicker shaft, which keeps it large. So the smaller gets one trial."""
    suits_belt = not sheet.has(pulley.min_diameter) or sheet[pulley.min_diameter] <= size + 1e-9
    if suits_belt and not sheet.asked(HUBS_RETRIED):
        sheet.ask(HUBS_RETRIED, True)
        sheet.ask(Request(pulley.hub_diameter.name, size), size)


def _largest(sheet: ConveyorSheet, pulley: Pulley) -> None:
    D = pulley.diameter
    if not sheet.conveyor.method.resistances:
        advice = Said("give the diameter, {otherwise}", otherwise=for_less_load(sheet))
        raise DesignError(
            Said("no standard pulley is large enough for these tensions: {advice}", advice=advice), D.name
        )
    why = _("No standard pulley is large enough, so the largest is shown.")
    sheet.decide(D, series_of(sheet).pulleys[-1], why, [pulley.hub_diameter])
    title = pulley.label(_("Room for the shaft and its hubs"))
    sheet.check(f"{pulley.prefix}.hub", title, pulley.hub_diameter <= D, advice=_for_room(sheet, pulley))


@reports
def _for_room(sheet: ConveyorSheet, pulley: Pulley) -> Text:
    """Less tension does not make a given shaft thinner. All drive pulleys have one diameter."""
    shafts = [drive.pulley.shaft for drive in sheet.conveyor.drives] if pulley is DRIVE else [pulley.shaft]
    for shaft in shafts:
        if SHAFTS_ACROSS * sheet.stated(shaft, 0) / 1000 > sheet[pulley.diameter]:
            return Text(_("Leave {model} out to have it chosen."), model=shaft.name)
    return for_less_tension(sheet)


def _round_hubs(sheet: ConveyorSheet, shaft: float) -> float:
    return next_size(series_of(sheet).pulleys, SHAFTS_ACROSS * shaft) or SHAFTS_ACROSS * shaft


def room_for(sheet: ConveyorSheet, pulley: Pulley, shafts: Sequence[Variable]) -> None:
    """Confirms what a chosen diameter took in advance. A standard size settles sooner than a shaft does."""
    if pulley is DRIVE and _is_put_on_feet(sheet, shafts):
        return
    if sheet.has(pulley.hub_diameter):
        size = _round_hubs(sheet, sheet[maximum(*shafts)])
        with sheet.tabulated():
            sheet.put("rating", pulley.hub_diameter, size, "selected", uses=shafts)


def _is_put_on_feet(sheet: ConveyorSheet, shafts: Sequence[Variable]) -> bool:
    """Ask for feet if a hung gear unit needs a larger pulley, which would get a listed unit on feet anyway."""
    gears = FIRST.gear_unit
    if sheet.is_given(gears.mounting) or not gear_unit.is_hung(sheet, gears) or own_transmission(sheet.given):
        return False
    growth = _round_hubs(sheet, sheet[maximum(*shafts)]) / sheet[DRIVE.diameter]
    if growth <= 1 + 1e-9 or sheet.asked(gear_unit.NO_ROOM) == sheet[DRIVE.speed]:
        return False
    is_listed = gear_unit.is_listed_for(sheet, gears, FIRST.motor, sheet.duty, growth)
    has_come_back = (sheet.expected(DRIVE.diameter) or 0) > sheet[DRIVE.diameter]  # from that larger pulley
    return is_listed and sheet.ask(gear_unit.NO_ROOM, sheet[DRIVE.speed], last_resort=not has_come_back)


def _check(sheet: ConveyorSheet, pulley: Pulley) -> None:
    if sheet.has(pulley.min_diameter):
        advice = Text(
            _("Give a diameter of at least {least}, or leave it out to have it chosen."), least=pulley.min_diameter
        )
        sheet.check(
            f"{pulley.prefix}.diameter",
            pulley.label(_("Diameter for the belt")),
            pulley.min_diameter <= pulley.diameter,
            advice=advice,
        )


def proportions(sheet: ConveyorSheet, pulley: Pulley, *, light: bool = False) -> None:
    """Estimate the face from the belt's width, and the mass from the shell."""
    if sheet.has(B):
        why = _("The face is wider than the belt by the usual margin.")
        sheet.estimate(pulley.face, B + constant(50 if light else 150, "mm"), why)
    if not sheet.is_given(pulley.mass):
        why = _(
            "The shell is a steel tube whose bore is 95 % of its diameter. Discs, hubs and shaft are taken to add half."
        )
        sheet.derive(
            pulley.shell_mass,
            STEEL * (pi / 4) * (1 - BORE**2) * pulley.diameter**2 * pulley.face,
            why,
            MAAZ,
        )
    sheet.estimate(pulley.mass, 1.5 * pulley.shell_mass)
