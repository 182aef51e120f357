"""A mode, and the values by which a brief asks for modes and for stations along the belt."""

from dataclasses import dataclass
from functools import cache

from beltcalc.conveyor.names import L, delta
from beltcalc.machine import Entry, Group, Part
from beltcalc.sheet import Case, Family, Text, Variable, Wording, _, declare, phrase

ALONG = (0, L.limits[1])
FURTHER, MOST_FURTHER = "pulleys", 10
LISTED = ("strand", "at", "wrap")

reversible = declare("drive.reversible", "", _("The belt runs both ways"), kind="flag")
delta_min = declare("route.min_slope", "δ_min", _("Minimum slope of the stacker"), "deg", delta.limits)
x_start = declare("tripper.start", "x_tr,1", _("Start of the tripper's travel, from the tail"), "m", ALONG)
x_end = declare("tripper.end", "x_tr,2", _("End of the tripper's travel, from the tail"), "m", ALONG)
h_trip = declare("tripper.lift", "H_tr", _("Lift of the tripper"), "m", (0, 40))
delta_trip = declare("tripper.slope", "δ_tr", _("Slope of the belt on the tripper, above the route's"), "deg", (1, 45))
incline = Variable("tripper.incline", "δ_tr,0", _("Slope of the belt on the tripper"), "deg")
top_slope = Variable("tripper.top_slope", "δ_top", _("Slope of the belt at the tripper's top pulley"), "deg")
l_rise = Variable("tripper.approach", "l_app", _("Length over which the belt rises to the tripper"), "m")
x_tu = declare("take_up.at", "x_tu", _("Distance of the take-up from the tail"), "m", ALONG)

side = declare(
    "take_up.side",
    "",
    _("Side of the drive on which the take-up stands"),
    choices={"head": _("head"), "tail": _("tail")},
)

MODES = Part("modes", data_sheet=Entry(Group.DUTY, 2, [delta_min, reversible, x_start, x_end, h_trip]))


@dataclass(frozen=True)
class Mode:
    """One way in which the machine is set. The first has no name, and its values have the plain names."""

    name: str = ""
    mark: str = ""
    titles: tuple[str, ...] = ()  # none where the conveyor has one mode
    way: int = 1  # or -1, where the belt runs from the head to the tail
    is_lowered: bool = False  # a stacker, to its minimum slope
    trip: int | None = None  # the place of the tripper, among the conveyor's trips

    @property
    def title(self) -> Text:
        first, *more = map(Text, self.titles)
        return Text(_("{first}, {second}"), first=first, second=more[0]) if more else first

    def titled(self, wording: Wording) -> Text:
        """The title of a load case or of a table, in this mode."""
        return Text(_("{case} ({mode})"), case=phrase(wording), mode=self.title) if self.titles else phrase(wording)

    def named(self, name: str) -> str:
        """The name of a table or a figure, in this mode."""
        return f"{name}-{self.name.replace('_', '-')}" if self.name else name

    def case(self, kind: Case | None) -> Case | None:
        """The case that holds this mode's values for a kind of load. The full load is of no kind."""
        return _in_mode(self, kind) if self.name else kind


@cache
def _in_mode(mode: Mode, kind: Case | None) -> Case:
    if kind is None:
        return Case(mode.name, mode.mark, mode.titled(_("full load")))
    return Case(f"{mode.name}_{kind.name}", kind.mark + mode.mark, mode.titled(kind.title))


ONLY = Mode()


@dataclass(frozen=True, eq=False)
class Trip:
    """A place of the tripper. Beyond it the belt is empty."""

    at: Variable
    up: Variable
    down: Variable


def _trip(name: str, mark: str, title: str, at: Variable) -> Trip:
    family = Family(f"tension.tripper_{name}", mark, title)
    up = family.inner("up", "ΔT_up", _("Rise of tension up the tripper"), "N")
    return Trip(at, up, family.inner("down", "ΔT_dn", _("Rise of tension round the tripper's pulleys"), "N"))


TRIPS = (
    _trip("start", "t1", _("start of the tripper's travel"), x_start),
    _trip("end", "t2", _("end of the tripper's travel"), x_end),
)


@dataclass(frozen=True, eq=False)
class Further:
    """A bend pulley that the brief places."""

    number: int
    strand: Variable
    at: Variable
    wrap: Variable


@cache
def further_pulley(number: int) -> Further:
    family = Family(f"{FURTHER}.{number}", f"b{number}", Text(_("further pulley {number}"), number=str(number)))
    runs = {"carry": _("carrying run"), "return": _("return run")}
    return Further(
        number,
        family.inner("strand", "", _("Run"), choices=runs),
        family.inner("at", "x", _("Distance from the tail, along the belt"), "m", ALONG),
        family.inner("wrap", "φ", _("Angle of wrap"), "deg", (1, 240)),
    )


def find(number: int, rest: str) -> Variable | None:
    """Return the variable that a brief gives as `pulleys.<number>.<rest>`, or None if there is none."""
    return getattr(further_pulley(number), rest) if 1 <= number <= MOST_FURTHER and rest in LISTED else None
