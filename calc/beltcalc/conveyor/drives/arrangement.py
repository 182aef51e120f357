"""Where the drives stand and how they share the pull: as the brief lists them, or as the chosen layout has them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from beltcalc.conveyor.drives.names import ALIASES, ALL_DRIVES, DRIVES, FIRST, Drive, each_drive, is_shared
from beltcalc.conveyor.modes.reading import must_be_within
from beltcalc.conveyor.names import H, L, count_in, position
from beltcalc.conveyor.path import is_inner
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.duty import reducer
from beltcalc.errors import InputError, Said
from beltcalc.sheet import Given, Text, Variable, _, total
from beltcalc.sheet.solver import Request, reports

Layout = tuple[tuple[str, int], ...]  # the end and the number of motors of each drive
LAYOUT = Request[Layout]("drives.chosen", ())
TRIED = Request[Sequence[Mapping[str, Any]]]("drives.tried", ())  # the layouts from which that one was chosen
BEFORE_PARTS = Request("drives.before_parts", False)  # they were tried without the parts that the brief gives
ROUGH = Request("rough", False)  # for a design that is only ranked against others
layout = Variable("drives.layout", "", _("Layout of the drives"), kind="text")
whole = Variable("drives.shares", "w_tot", _("Sum of the drives' shares"))
INNER_WRAP = 210  # degrees


def with_aliases(given: Mapping[str, Given]) -> Mapping[str, Given]:
    """Copy the values that the brief gives as `drives.1.*` to the first drive's plain names; refuse a conflict."""
    if not any(name.startswith(DRIVES + ".") for name in given):
        return given
    both = dict(given)
    for own, alias in ALIASES.items():
        if alias.name in given and both.setdefault(own.name, given[alias.name]).value != given[alias.name].value:
            raise InputError(Said("differs from {name}, which is the same thing: keep one", name=alias.name), own.name)
    return both


def listed(given: Mapping[str, Given]) -> int:
    """Count the drives that the brief lists under `drives`."""
    return count_in(given, DRIVES)


def usual_end(sheet: ConveyorSheet) -> str:
    """Return the usual end for the drive and take-up: the tail if the route falls over 1 in 20, else the head."""
    return "tail" if sheet[H] < -sheet[L] / 20 else "head"


def short_name(drives: Layout) -> str:
    """Abbreviate a layout, such as `H2 + H1 + T1`: each driven pulley's end (head or tail) and its motors."""
    return " + ".join(f"{end[0].upper()}{count}" for end, count in drives)


def in_words(drives: Layout) -> Text:
    """Describe a layout of the drives in words, such as "tandem, 2 + 1 motors"."""
    ends = [end for end, _count in drives]
    if len(set(ends)) > 1:
        text = _("head and tail, {motors} motors") if len(ends) == 2 else _("tandem and tail, {motors} motors")
    elif len(ends) > 1:
        text = _("tandem, {motors} motors")
    else:
        text = _("one pulley, two motors") if drives[0][1] > 1 else _("one pulley, one motor")
    return Text(text, motors=" + ".join(str(count) for _end, count in drives))


def arrange(sheet: ConveyorSheet) -> None:
    """Set each drive's position, motors, share and wrap, from the brief or from the chosen layout."""
    chosen = sheet.asked(LAYOUT)
    count = len(chosen) or listed(sheet.given)
    if chosen:
        _log(sheet, chosen, sheet.asked(TRIED))
    if not listed(sheet.given) and sum(each for _end, each in chosen) <= 1:
        sheet.note(_("One pulley drives the belt, and a take-up keeps it tight."))
        _end(sheet, FIRST, None)
        return
    _must_be_possible(sheet, count)
    sheet.conveyor.drives = list(ALL_DRIVES[:count])
    ends: list[str] = []
    for drive in each_drive(sheet):
        with sheet.tabulated():
            for variable, value in zip(
                (drive.position, drive.motors), chosen[len(ends)] if chosen else (), strict=False
            ):
                sheet.put("rating", variable, value, "selected", uses=[layout])
            _end(sheet, drive, ends[-1] if ends else None)
            ends.append(sheet.word(drive.position))
            sheet.assume(drive.motors, 1)
            sheet.estimate(drive.share, drive.motors, _("The motors are taken to be alike."))
    _must_be_in_order(sheet, ends)
    for drive in each_drive(sheet):
        if is_inner(sheet, drive):
            sheet.assume(drive.wrap, INNER_WRAP, _("The belt goes round the pulleys of a tandem in an S."))
        elif drive.owner:
            sheet.assume(drive.wrap, 180)


def _end(sheet: ConveyorSheet, drive: Drive, before: str | None) -> None:
    if sheet.is_given(drive.at):
        sheet.assume(drive.position, "return")
    elif before:
        sheet.assume(drive.position, before)
    elif usual_end(sheet) == "tail":
        sheet.assume(position, "tail", _("A falling conveyor is held back from its upper end."))
    sheet.assume(drive.position, "head")
    if sheet.word(drive.position) == "return":
        sheet.need(drive.at)
        must_be_within(sheet, drive.at)
    elif sheet.is_given(drive.at):
        raise InputError(Said("contradicts {name}: keep one", name=drive.position.name), drive.at.name)


def end_drive(sheet: ConveyorSheet, drive: Drive = FIRST) -> None:
    """Place a drive at the head unless the brief says the tail, and refuse one in the return strand."""
    sheet.assume(drive.position, "head")
    if sheet.word(drive.position) == "return":
        message = Said("'return' is for the method light-belt: choose head or tail")
        raise InputError(message, drive.position.name)


def _must_be_possible(sheet: ConveyorSheet, count: int) -> None:
    given = sheet.given
    if count > 1 and position.name in given and ALIASES[position].name not in given:
        raise InputError(
            Said("means one driven pulley: give each position in the list `{name}`", name=DRIVES), position.name
        )
    if 0 < sum(f"{DRIVES}.{number}.share" in given for number in range(1, count + 1)) < count:
        missing = next(name for number in range(1, count + 1) if (name := f"{DRIVES}.{number}.share") not in given)
        raise InputError(Said("missing: give a share for every drive, or for none"), missing)
    if own := next(iter(own_transmission(given)), None):
        raise InputError(Said("is for one drive with one motor: leave it out, or leave out `{name}`", name=DRIVES), own)


def own_transmission(given: Mapping[str, Given]) -> list[str]:
    """The names by which a brief asks for more than a bought gear unit."""
    designed = [reducer.name] if reducer.name in given and given[reducer.name].value != "gear-unit" else []
    return designed + [name for name in given if name.startswith(("v_belt.", "chain.", "reducer.", "stage"))]


def _must_be_in_order(sheet: ConveyorSheet, ends: Sequence[str]) -> None:
    places = [
        sheet[drive.at] if end == "return" else sheet[L] * (end == "head")
        for drive, end in zip(sheet.conveyor.drives, ends, strict=True)
    ]
    for at, end in enumerate(ends):
        name = f"{DRIVES}.{at + 1}.position"
        if end == "head" and "tail" in ends[:at]:
            raise InputError(Said("follows a drive at the tail: list the drives at the head first"), name)
        if at and places[at] > places[at - 1]:
            raise InputError(Said("is nearer the head than the drive before it: list the drives from the head"), name)
        if ends[:at].count(end) > 1 and end != "return":
            raise InputError(
                Said(
                    "is the third pulley at the {end}: give at most two at each end",
                    end=Said("head") if end == "head" else Said("tail"),
                ),
                name,
            )


def share_out(sheet: ConveyorSheet) -> None:
    """Find each drive's fraction of the pull. Call it once the first drive's wrap is known."""
    if not is_shared(sheet):
        return
    drives = sheet.conveyor.drives
    with sheet.tabulated():
        for own, alias in ALIASES.items():
            if not sheet.take(alias) and sheet.has(own):
                sheet.record(alias, sheet.values[own.name], [own])
    why = _("Each drive takes its fraction of the pull. Values with no drive's number are the first drive's.")
    sheet.derive(whole, total(drive.share for drive in drives), why)
    for drive in each_drive(sheet):
        sheet.derive(drive.fraction, drive.share / whole)
    side_by_side(sheet, "drives", _("The drives"), lambda each: [each.position, each.wrap, each.motors, each.fraction])
    if len(drives) > 1 or FIRST.count(sheet) > 1:
        text = _(
            "The motors must share the load as their ratings do, which takes matched slips or a control: with 2 % of "
            "slip, 0.5 % more diameter on one pulley shifts a quarter of a motor's rating."
        )
        sheet.open_item("advice", DRIVES, text)


@reports
def side_by_side(
    sheet: ConveyorSheet, name: str, caption: str, variables: Callable[[Drive], Sequence[Variable]]
) -> None:
    """A table with a column for each drive, where there are several."""
    if len(drives := sheet.conveyor.drives) > 1:
        titles = (Text(_("Drive {number}"), number=str(drive.number)) for drive in drives)
        sheet.side_by_side(name, caption, titles, zip(*map(variables, drives), strict=True))


def _log(sheet: ConveyorSheet, chosen: Layout, tried: Sequence[Mapping[str, Any]]) -> None:
    why = _(
        "The usual layouts are each designed in full. The lightest belt wins; then the smaller size of motor, in "
        "steps at 315, 1000 and 2500 kW; then the fewest pulleys and motors."
    )
    lost = sorted((each for each in tried if each["loss"]), key=lambda each: each["rank"])
    rejected = [{"candidate": [short_name(each["layout"])], **each["loss"]} for each in lost]
    sheet.decide(layout, short_name(chosen), why, [L, H], rejected)
    header = [_("Layout"), _("Belt"), _("Largest motor"), _("Take-up tension"), _("Greatest tension")]
    rows = [[short_name(each["layout"]), in_words(each["layout"]), *each["cells"]] for each in tried]
    if rows:
        sheet.table("layouts", _("The layouts that were tried"), [None, *map(Text, header)], rows)
    if sheet.asked(BEFORE_PARTS):
        sheet.note(_("The layouts are compared with parts of their own. The given parts then go into the chosen one."))
