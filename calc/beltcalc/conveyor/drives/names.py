"""The drives of a conveyor. The first has the plain names, and each further one the same under `drives.N`."""

from collections.abc import Iterator

from beltcalc.conveyor import names
from beltcalc.conveyor.loop import names as loop
from beltcalc.conveyor.pulleys.names import DRIVE
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.duty import reducer
from beltcalc.drive.unit import DriveUnit
from beltcalc.machine import Entry, Group, Owner
from beltcalc.sheet import PARAMETERS, Expression, Text, Variable, _, maximum

DRIVES = "drives"
MOST_DRIVES = 4
LISTED = ("position", "at", "share", "wrap", "friction", "motors")
# A further drive has no use for these, but a brief may give them for it.
_UNUSED = (
    "gear_unit.efficiency coupling.efficiency drive_pulley.efficiency drive_pulley.diameter_factor "
    "drive_pulley.belt_load drive_pulley.rest_load drive_pulley.initial_load"
)

P_all = Variable("drives.installed_power", "P_inst", _("Installed power of all motors"), "kW")

# What a list may give of the first drive under either name.
ALIASES = {
    own: Variable(f"drives.1.{own.name.partition('.')[2]}", "", own.meaning, own.unit, own.limits, choices=own.choices)
    for own in (names.position, names.x_drive, names.wrap, names.mu)
}


class Drive(DriveUnit):
    """A drive unit with its pulley, and with that pulley's grip on the belt."""

    number = 1
    pulley = DRIVE
    position, wrap, mu, condition, T_slip = names.position, names.wrap, names.mu, names.condition, names.T_slip
    at = names.x_drive  # of one in the return run
    C_w, C_0 = loop.C_w, loop.C_0
    pull = Variable("drives.1.pull", "F_sh", _("Pull of one drive"), "N")
    dT = Variable("drives.1.tension_change", "ΔT_sh", _("Rise of tension over the pulley"), "N")
    m_rotor = Variable("starting.rotor_mass", "m_M", _("Mass of the rotor, referred to the belt"), "kg")
    m_own = Variable("drives.1.turning_mass", "m_sh", _("Mass that turns with one drive, referred to the belt"), "kg")

    restated = (DriveUnit.i_req, DriveUnit.i, T_slip)
    held = (position, ALIASES[position], wrap, DriveUnit.motors, DriveUnit.share, names.lagging, reducer)
    data_sheet = Entry(Group.DRIVE, 1, [position, at, DriveUnit.motors, names.F_U, names.P_max, P_all])

    def carried(self) -> Expression:
        """The fraction of the pull that its mechanical parts must carry: motors share as their ratings do."""
        return maximum(self.fraction, self.rated_fraction)


def _further(number: int) -> Drive:
    title = Text(_("drive {number}"), number=str(number))
    drive = FIRST.further(Owner(f"{DRIVES}.{number}", f"d{number}", title, ("drive.", "drive_", "drives.1.")))
    drive.number = number
    drive.data_sheet = Entry(Group.FURTHER_DRIVES, number, [drive.position, drive.at, drive.motors, drive.motor.P_N])
    return drive


FIRST = Drive("drive", _("Arrangement of the drive"))
ALL_DRIVES = (FIRST, *map(_further, range(2, MOST_DRIVES + 1)))


def find(number: int, rest: str) -> Variable | None:
    """Return the variable that a brief gives as `drives.<number>.<rest>`, or None if there is none."""
    if not 1 <= number <= MOST_DRIVES:
        return None
    drive, own = ALL_DRIVES[number - 1], list(ALIASES.values())
    if owner := drive.owner:
        own = [owner.own(PARAMETERS[name]) for name in _UNUSED.split()]
        own += [each for each in owner.counterparts.values() if each.is_parameter]
    name = owner.name_of(rest) if owner else f"{DRIVES}.1.{rest}"  # `drive_pulley.mass` is also `pulley.mass`
    return next((each for each in (drive.share, drive.motors, *own) if each.name == name), None)


def is_shared(sheet: ConveyorSheet) -> bool:
    """Whether the pull is shared out: between drives, between the motors of one, or by a list of one."""
    return sheet.has(FIRST.motors)


def each_drive(sheet: ConveyorSheet) -> Iterator[Drive]:
    """The drives in turn. A further drive's steps are left to a table, and its checks and open items name it."""
    for drive in sheet.conveyor.drives:
        with sheet.concerning(drive.owner):
            yield drive
