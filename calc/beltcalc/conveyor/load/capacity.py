"""The speed and the width of a belt for bulk material."""

import math

from beltcalc.catalog import DesignSheet
from beltcalc.catalog.sources import RULMECA
from beltcalc.conveyor.load import cross_section as section
from beltcalc.conveyor.load import speed
from beltcalc.conveyor.load.cross_section import heap, k_feed, k_slope
from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.names import B, Q, Q_max, fill, l_3, lump, q_G, rolls, trough, v
from beltcalc.conveyor.route import steepest
from beltcalc.conveyor.transfer import hopper
from beltcalc.drive.sizes import series_of
from beltcalc.errors import DesignError, InputError, Problem, Said
from beltcalc.sheet import HIGH, Text, Variable, _, constant, declare

WIDTH_FLOOR = "belt.width_floor"  # set by the strength stage, when no belt class suits the width

B_lump = declare("belt.lump_width", "B_L", _("Least width for the lumps"), "mm", (100, 4000), HIGH)
B_floor = Variable("belt.strength_width", "B_k", _("Least width for the belt's tension"), "mm")


def speed_and_width(sheet: DesignSheet) -> None:
    sheet.chapter(
        "capacity",
        _("Belt speed, width and capacity"),
        _("Speed and width together set the capacity. A wider belt may run faster, as far as the material allows."),
    )
    section.must_suit_a_width(sheet)
    sheet.section("limits", _("Limits set by the material"))
    _limits(sheet)
    sheet.section("speed", _("Speed and width"))
    _trough(sheet)
    if not sheet.take(v):
        widths = _widths(sheet)
        least = max(sheet[each] for each in (B_lump, hopper.B_least) if sheet.has(each))
        speed.choose(sheet, [width for width in widths if width >= least - 1e-9] or widths[-1:])
    _width(sheet)
    hopper.check_width(sheet)
    sheet.check(
        "belt.lump_size",
        _("Width for the lump size"),
        B_lump <= B,
        _("The belt must be wide enough for the lumps."),
        RULMECA,
        _("Raise belt.width, or crush the material to a smaller material.lump_size."),
    )
    speed.advise(sheet)
    sheet.section("cross-section", _("Cross-section and capacity"))
    section.cross_section(sheet)
    if sheet[rolls] == 3 and sheet[l_3] > sheet[section.b]:
        raise InputError(
            Problem(Said("is longer than the usable width of the belt: give about 0.38 of belt.width"), l_3.name)
        )
    section.draw(sheet)
    section.capacity(sheet)
    sheet.derive(
        q_G, flow_of(sheet) / v, _("At the required capacity, each length of belt carries the following mass.")
    )


def _limits(sheet: DesignSheet) -> None:
    sheet.note(_("Heavy, abrasive or lumpy material wears the belt at the loading point, and is carried more slowly."))
    speed.limits(sheet)
    sheet.look_up(B_lump, "belt_speeds", "belt width", lump)
    hopper.opening(sheet)
    why = _("On a slope the heap is lower, and an uneven feed leaves part of the belt unused.")
    sheet.look_up(k_slope, "slope_factors", "factor", steepest(sheet), why=why)
    sheet.assume(k_feed, 1, _("The feed is regular."))
    if margins := resistances_of(sheet).margins:
        sheet.assume(fill, margins.fill, _("The rest is room for surges. It steers the choice, and is not checked."))
    sheet.take(fill)


def _trough(sheet: DesignSheet) -> None:
    sheet.note(_("The carrying sets shape the belt, and with it the load."))
    sheet.assume(rolls, 1 if sheet.take(trough) and sheet[trough] == 0 else 3)
    if sheet[rolls] == 4:
        raise InputError(Problem(Said("4 is not covered: give 1 (flat), 2, 3 or 5"), rolls.name))
    sheet.assume(heap, resistances_of(sheet).heap)
    if sheet[rolls] == 3 and not sheet.has(trough) and not sheet.is_given(B) and not sheet.is_given(v):
        scratch = sheet.fork()
        scratch.assume(trough, 30)
        if speed.needed(scratch, widest := _widths(sheet)[-1]) > speed.advised(sheet, widest):
            sheet.assume(trough, 45, _("A shallower trough would not carry this volume on the widest belt."))
    usual = {1: 0, 2: 20, 3: 30, 5: 60}[int(sheet[rolls])]
    sheet.assume(trough, usual)
    if sheet[rolls] in (1, 5) and not math.isclose(sheet[trough], math.radians(usual)):
        raise InputError(
            Problem(
                Said(
                    "must be {usual} deg for {amount}-roll sets: leave it out", usual=usual, amount=f"{sheet[rolls]:g}"
                ),
                trough.name,
            )
        )


def _widths(sheet: DesignSheet) -> list[float]:
    if sheet.is_given(B):
        return [B.scale.to_base(float(sheet.given[B.name].value))]
    return [width for width in series_of(sheet).widths if sheet[rolls] != 5 or 0.8 <= width <= 1.8]


def _width(sheet: DesignSheet) -> None:
    if sheet.take(B):
        return
    widths = _widths(sheet)
    if floor := sheet.guesses.get(WIDTH_FLOOR):
        sheet.assume(B_floor, B_floor.scale.from_base(floor), _("No belt class takes the tension on a narrower belt."))

    def trial(scratch: DesignSheet, width: float, with_room: bool = True) -> None:
        fits = scratch.check("belt.lump_size", _("Width for the lump size"), B_lump <= B) & hopper.check_width(scratch)
        if floor:
            fits &= scratch.check("belt.strength", _("Width for the belt's strength"), B_floor <= B)
        if with_room and not sheet.is_given(v) and width < widths[-1]:
            limit = constant(speed.advised(sheet, width), "m/s")
            fits &= scratch.check("belt.advised_speed", _("Greatest advised speed"), v <= limit)
        if fits:
            section.cross_section(scratch)
            section.capacity(scratch)
            if with_room and sheet.has(fill):
                scratch.check(fill.name, _("Capacity at the greatest fill"), flow_of(sheet) <= fill * Q_max)

    why = _("The width is the smallest of the standard series that carries the load and suits the lumps.")
    if sheet.choose(B, widths, trial, why):
        return
    if sheet.choose(B, widths, lambda scratch, width: trial(scratch, width, with_room=False), why):
        text = _("No standard belt keeps the load to {fill} of its capacity, so there is little room for surges.")
        sheet.open_item("advice", fill.name, Text(text, fill=fill))
        return
    widest = f"{widths[-1] * 1000:g} mm"
    if sheet[B_lump] > widths[-1]:
        raise DesignError(
            Problem(
                Said("too large for any belt up to {widest}: lower it, or give belt.width", widest=widest), lump.name
            )
        )
    if sheet.has(hopper.B_least) and sheet[hopper.B_least] > widths[-1]:
        raise DesignError(
            Problem(
                Said("too wide for any belt up to {widest}: lower it, or give belt.width", widest=widest),
                hopper.B_o.name,
            )
        )
    advice = Said("lower it, share it between two conveyors, or give a higher belt.speed or a wider belt.width")
    raise DesignError(
        Problem(Said("no belt up to {widest} carries this much: {advice}", widest=widest, advice=advice), Q.name)
    )
