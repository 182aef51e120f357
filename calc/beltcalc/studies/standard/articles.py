"""What standardising needs to know of one design: its mass, its doubts, and the articles that a store keeps for it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from beltcalc.catalog import Catalog
from beltcalc.conveyor import names as n
from beltcalc.conveyor.belt.construction import t_low, t_top
from beltcalc.conveyor.belt.strength import BELT
from beltcalc.conveyor.drives.choice import held_layout
from beltcalc.conveyor.drives.names import FIRST, Drive, is_shared
from beltcalc.conveyor.given import fits
from beltcalc.conveyor.handover.bill import bill_of
from beltcalc.conveyor.idlers.rollers import CARRY, RETURN
from beltcalc.conveyor.idlers.sets import d_R, m_o
from beltcalc.conveyor.idlers.supports import BRACKET, TRANSOM, bracket, transom
from beltcalc.conveyor.load.bed import v_feeder
from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.load.speed import v_dust, v_short
from beltcalc.conveyor.options import prices
from beltcalc.conveyor.pulleys.names import DRIVE, Pulley
from beltcalc.conveyor.standing.trials import value_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive import gear_unit
from beltcalc.drive.backstop import sits_on
from beltcalc.drive.sizes import next_size
from beltcalc.errors import InputError
from beltcalc.machine import Part
from beltcalc.machine.standing import is_existing
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.sheet import Variable, _
from beltcalc.sheet.variable import Value
from beltcalc.studies.settings import Settings, typed

WIDTHS, SPEEDS, BELTS, IDLERS, MOTORS, GEAR_UNITS, DRIVE_PULLEYS, PULLEYS, DRIVE_PARTS = TITLES = (
    _("Belt widths"), _("Belt speeds"), _("Belts"), _("Idlers"), _("Motors"), _("Gear units"), _("Drive pulleys"),
    _("Other pulleys"), _("Starters, couplings, brakes and backstops"),
)  # fmt: skip
SPARE_BELT, SPARE_SETS = 50, 10  # m and carrying idlers: what a store is taken to keep of each kind
IN_HAND = 1.03  # of a gear unit's specified torque, for the heavier pulleys that may follow
R20 = tuple(each * 10 for each in gear_unit.NOMINAL_RATIOS[::2])  # N*m
DOUBTS = ("less-safe", "out-of-range")


@dataclass(frozen=True)
class Article:
    """Like articles are equal. One may take the place of another of its `group` whose `sizes` are no greater."""

    family: str
    group: tuple[Value, ...]
    values: tuple[tuple[str, Value], ...]  # by their names within their section


@dataclass(frozen=True)
class Place:
    """Where a conveyor has an article."""

    article: Article
    section: str  # of the names by which a brief gives it
    sizes: tuple[float, ...]
    spare: float  # kg in the store
    spares: float  # that the conveyor has installed
    is_given: bool  # by the brief, which is never overruled
    is_rounded: bool = False  # up from what the design has, which then changes

    def taking(self, article: Article) -> Settings:
        return {self.section + name: value for name, value in article.values}


@dataclass(frozen=True)
class Spare:
    """What a store keeps for one place. Two are of one kind only if the bill has their parts on the same lines."""

    family: str
    lines: tuple[str, ...]  # the `like` of each; there are none of what stands already
    mass: float  # kg
    article: Article | None = None
    power: float = 0  # W, of a motor


@dataclass(frozen=True)
class Outline:
    mass: float  # kg of belt, rolls, pulleys and drives
    power: float  # W installed
    absorbed: float  # W at full load, with no credit for what is generated
    load: float  # the maximum power at the motors' shafts over their rating
    faults: frozenset[str]  # its failed checks, and its doubts
    passes: bool
    size: Settings  # its width and its speed
    layout: Settings  # of its drives, where that was chosen
    fill: float
    fastest: float  # m/s, by the rules for short, dusty and feeding belts, which a given speed is not held to
    given: frozenset[str]
    is_free: bool  # to be changed: it neither stands nor is on order
    has_prices: bool
    places: Mapping[str, Place]  # in the order in which they are standardised
    irons: Mapping[str, tuple[str, Value]]  # by a pulley's place: the name and the material of its housings
    spares: tuple[Spare, ...]  # where they are counted


def _place(
    sheet: ConveyorSheet,
    family: str,
    group: list[Variable],
    own: list[Variable],
    sizes: list[Variable],
    spare: tuple[float, float],
    section: str = "",
) -> Place:
    values = tuple((each.name.removeprefix(section), _plain(sheet, each)) for each in own if sheet.has(each))
    article = Article(family, tuple(_plain(sheet, each) for each in group), values)
    dimensions = tuple(sheet[each] if sheet.has(each) else 0 for each in sizes)
    return Place(article, section, dimensions, *spare, any(map(sheet.is_given, (*own, *sizes))))


def _plain(sheet: ConveyorSheet, variable: Variable) -> Value:
    return float(f"{value:.9g}") if isinstance(value := value_of(sheet, variable), float) else value


def _drive_masses(sheet: ConveyorSheet) -> tuple[float, float]:
    """Of all the motors, and of all the gear units."""
    masses = [
        (drive.count(sheet), gear_unit.masses(sheet, drive.gear_unit, drive.motor, drive.gear_unit.M_pk_req))
        for drive in sheet.conveyor.drives
        if sheet.has(drive.gear_unit.M_req, drive.gear_unit.M_pk_req)
    ]
    return sum(count * sheet[own[1]] for count, own in masses), sum(count * sheet[own[0]] for count, own in masses)


def _of_the_drive(sheet: ConveyorSheet) -> Iterator[tuple[str, Place]]:
    """A unit that is to be sourced gets the next preferred rating, so that one specification can serve several."""
    motor, gears, masses = FIRST.motor, FIRST.gear_unit, _drive_masses(sheet)
    own = [motor.model] if sheet.has(motor.model) else [motor.P_N, motor.n_N]
    yield motor.name, _place(sheet, MOTORS, [], own, [motor.P_N], (masses[0], 1))
    own, sizes = [gears.model, gears.ratio, gears.mounting], [gears.bore, DRIVE.diameter]
    place = _place(sheet, GEAR_UNITS, [n.v], [*own, *sizes], [gears.M_G, gears.M_pk, *sizes], (masses[1], 1))
    if not sheet.has(gears.M_G):
        needed = IN_HAND * max(sheet[gears.M_req], sheet[gears.M_pk_req] / gear_unit.BRIEF_OVERLOAD)
        torque = float(next_size(R20, needed) or math.ceil(needed))
        article = replace(place.article, values=(*place.article.values, (gears.M_G.name, torque)))
        place = replace(
            place, article=article, sizes=(torque, gear_unit.BRIEF_OVERLOAD * torque, *place.sizes[2:]), is_rounded=True
        )
    yield gears.name, place


def _of_a_pulley(sheet: ConveyorSheet, pulley: Pulley) -> Place:
    sizes = [pulley.diameter, pulley.shaft, pulley.journal]
    sizes += [DRIVE.end.diameter, DRIVE.far_end.diameter] if pulley is DRIVE else []
    bought = [each.model for each in (pulley.seat, pulley.seat.housing, pulley.locking) if each.model]
    spare = sheet[pulley.mass], len(sheet.conveyor.path.of(pulley))
    family = DRIVE_PULLEYS if pulley is DRIVE else PULLEYS
    return _place(sheet, family, [n.B], [*sizes, pulley.face, *bought], sizes, spare, pulley.prefix + ".")


def _places(sheet: ConveyorSheet) -> Iterator[tuple[str, Place]]:
    """Each part comes before those that it loads. Several drives keep their own parts."""
    is_bulk = bool(sheet.conveyor.method.resistances)
    if is_bulk:
        spare = SPARE_BELT * sheet[n.q_B], (prices.belt_mass(sheet) or 0) / (SPARE_BELT * sheet[n.q_B])
        belt = [n.belt_type, t_top, t_low] if sheet.has(n.belt_type) else [n.k_N, n.carcass, t_top, t_low]
        yield "belt", _place(sheet, BELTS, [n.B, n.carcass], belt, [n.k_N, t_top, t_low], spare)
        store = SPARE_SETS * sheet[m_o if sheet.has(m_o) else n.q_RO * n.a_o]
        idlers, rated = [d_R, CARRY.model, RETURN.model, transom, bracket], [d_R, CARRY.capacity]
        spare = store, sheet[n.L * (n.q_RO + n.q_RU)] / store if store else 0
        yield "idlers", _place(sheet, IDLERS, [n.B, n.rolls, n.trough], idlers, rated, spare)
    if not is_shared(sheet) and sheet.has(FIRST.gear_unit.M_req, FIRST.gear_unit.M_pk_req):
        yield from _of_the_drive(sheet)
    for pulley in sheet.conveyor.path.kinds if is_bulk else ():
        if sheet.has(pulley.mass) and not (is_shared(sheet) and pulley.first is DRIVE):
            yield pulley.name, _of_a_pulley(sheet, pulley)


def _spares_of(sheet: ConveyorSheet, drive: Drive) -> Iterator[tuple[str, list[Part], float]]:
    """The family, the parts and the mass of each spare of a drive. An unknown mass counts as nothing."""
    motor, gears = drive.motor, drive.gear_unit
    of_gears, of_motor = gear_unit.masses(sheet, gears, motor, gears.M_pk_req)
    within: list[Part] = [drive.backstop] if sits_on(sheet, drive.backstop) == "gear-unit" else []
    if sheet.has(motor.P_N):
        yield MOTORS, [motor], sheet[of_motor]
    if sheet.has(gears.M_req, gears.M_pk_req):
        yield GEAR_UNITS, [gears, gears.arm, *within], sheet[of_gears]
    elif designed := [part for part in sheet.components if part.name.startswith(("stage", "shaft"))]:
        yield GEAR_UNITS, designed, 0  # a reducer, which the bill has as its gears and shafts
    for part in (drive.starter, drive.electronics, drive.coupling, drive.brake, drive.backstop):
        if part in sheet.components and part not in within:
            yield DRIVE_PARTS, [part], sheet[part.weighs] if part.weighs and sheet.has(part.weighs) else 0


def _spares(sheet: ConveyorSheet, places: Mapping[str, Place]) -> Iterator[Spare]:
    """Of every place, and of the parts that are not standardised, such as those of several drives."""
    likes = {line["name"]: line["like"] for line in bill_of(sheet)}

    def spare(family: str, parts: list[Part], mass: float, name: str, power: float = 0) -> Spare:
        lines = tuple(likes[part.name] for part in parts if part.name in likes)
        return Spare(family, lines, mass, places[name].article if name in places else None, power)

    if "belt" in places:
        yield spare(BELTS, [BELT], places["belt"].spare, "belt")
        yield spare(IDLERS, [CARRY, RETURN, TRANSOM, BRACKET], places["idlers"].spare, "idlers")
        for pulley in (*(drive.pulley for drive in sheet.conveyor.drives), *sheet.conveyor.path.idle):
            if sheet.has(pulley.mass):
                family = DRIVE_PULLEYS if pulley.first is DRIVE else PULLEYS
                parts = [pulley, pulley.seat, pulley.seat.housing, pulley.locking]
                yield spare(family, parts, sheet[pulley.mass], pulley.name)
    for drive in sheet.conveyor.drives:
        for family, parts, mass in _spares_of(sheet, drive):
            yield spare(family, parts, mass, parts[0].name, sheet[drive.motor.P_N] if family == MOTORS else 0)


def _irons(sheet: ConveyorSheet, places: Mapping[str, Place]) -> dict[str, tuple[str, Value]]:
    pulleys = sheet.conveyor.path.kinds if "belt" in places else ()
    irons = {each.name: each.seat.housing.iron for each in pulleys if each.name in places}
    return {name: (iron.name, sheet.word(iron)) for name, iron in irons.items() if sheet.has(iron)}


def outline(job: Job, settings: Settings, *, rigid: bool = False, counted: bool = False) -> Outline | None:
    """Of the job's design with these values given too, or None if there is no such design."""
    try:
        brief, catalog = direct.validated(replace(job, settings=typed(settings)))
        sheet = direct.settle(brief, Catalog(catalog.own), rigid=rigid)
    except InputError:
        return None
    fits.check(sheet)
    failed = {check.name for check in sheet.checks if not check.passed}
    faults = failed | {name for kind, name, _text in sheet.open_items if kind in DOUBTS or name == n.v.name}
    is_bulk = bool(sheet.conveyor.method.resistances)
    fill = sheet[flow_of(sheet) / n.Q_max] if is_bulk else 0
    faults |= {n.fill.name} if sheet.has(n.fill) and fill > sheet[n.fill] + 1e-9 else set()
    rolls = sheet[n.L * (n.q_RO + n.q_RU)] if is_bulk else 0
    mass = (
        (prices.belt_mass(sheet) or 0) + rolls + sum(prices.pulley_masses(sheet).values()) + sum(_drive_masses(sheet))
    )
    places, power = dict(_places(sheet)), prices.installed_power(sheet)
    return Outline(
        mass,
        power,
        max(sheet[n.P_M], 0),
        sheet[n.P_max] / power if power and sheet.has(n.P_max) else 1,
        frozenset(faults),
        not failed,
        {each.name: _plain(sheet, each) for each in (n.B, n.v)} if is_bulk else {},
        {name: each.value for name, each in held_layout(sheet).items()},
        fill,
        min((sheet[each] for each in (v_short, v_dust, v_feeder) if sheet.has(each)), default=math.inf),
        frozenset(brief.given),
        not (brief.order or is_existing(sheet)),
        bool(prices.given_prices(sheet) or catalog.own),
        places,
        _irons(sheet, places),
        tuple(_spares(sheet, places)) if counted else (),
    )
