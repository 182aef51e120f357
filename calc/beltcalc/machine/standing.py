"""What a brief says of a machine that is on order, or that stands."""

from beltcalc.catalog import DesignSheet
from beltcalc.sheet import Variable, _, declare

revision = declare("as_built", "", _("Revision whose parts are held"), kind="text")
existing = declare("existing", "", _("Existing conveyor"), kind="flag")


def is_existing(sheet: DesignSheet) -> bool:
    return bool(sheet.stated(existing))


def is_unknown(sheet: DesignSheet, value: Variable | str) -> bool:
    """Whether it is a value of an existing part that the brief neither gives nor wants chosen anew."""
    name = value if isinstance(value, str) else value.name
    is_given = name in sheet.given and name not in sheet.built.unknown
    return is_existing(sheet) and not is_given and name not in sheet.built.new
