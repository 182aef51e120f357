"""What a part's declaration says: what is held as built, what a supplier is asked, and what the data sheet shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal, TypeAlias

from beltcalc.sheet import Variable, _

# A string is the names of variables that the part's module cannot import, with spaces between them.
Name: TypeAlias = Variable | str
Listed: TypeAlias = "Sequence[Name | When]"


def names_of(*names: Name) -> Iterator[str]:
    for each in names:
        yield from each.split() if isinstance(each, str) else [each.name]


@dataclass(frozen=True)
class When:
    """Stands for `then` in a design that has a value of `subject`, or the word `equals`. Else for `otherwise`."""

    subject: Name
    then: Listed
    otherwise: Listed = ()
    equals: str | None = None

    @classmethod
    def first_of(cls, first: Name, second: "Name | When") -> "When":
        return cls(first, [first], [second])


class Held:
    """Values that `verify` holds as built. They stand or fall together: another motor's power replaces the motor.

    `details` are those that a supplier may correct while the part stays the same. `steered_by` are the other names by
    which a brief asks for another part. `specified` maps a rating to what was
    asked of a part that is to be sourced. The `role` says whether the values are chosen from a range, ordered to the
    figures of the calculation, or a setting that can be changed on site.
    """

    def __init__(
        self,
        *values: Name,
        details: Sequence[Name] = (),
        steered_by: Sequence[Name] = (),
        specified: Mapping[Variable, Variable] | None = None,
        role: Literal["chosen", "ordered", "setting"] = "chosen",
    ) -> None:
        self.values, self.details = tuple(names_of(*values, *details)), tuple(names_of(*details))
        self.steered_by, self.role = tuple(names_of(*steered_by)), role
        self.specified = {rating.name: asked.name for rating, asked in (specified or {}).items()}

    def among(self, own: Mapping[str, Variable]) -> "Held":
        """The same of a further part, which has its `own` variables in the place of some."""
        main = [name for name in self.values if name not in self.details]
        values, details, steered_by = (
            [own[name] for name in each if name in own] for each in (main, self.details, self.steered_by)
        )
        specified = {own[rating]: own[asked] for rating, asked in self.specified.items() if rating in own}
        return Held(*values, details=details, steered_by=steered_by, specified=specified, role=self.role)


@dataclass(frozen=True)
class Enquiry:
    """The sheet for a supplier, where a part is to be sourced. It starts with the part's ratings."""

    asked: Listed = ()  # further values
    terms: Listed = ()  # sentences
    blanks: Sequence[str] = ()  # what no brief says, and the buyer writes in
    omitted: Listed = ()  # of the ratings
    shared: Sequence[str] = ()  # the id and the title of a sheet that several parts have in common
    is_for_maker: bool = False  # of a part that is made to order, and whose maker designs some of it


class Group(Enum):
    """The groups of the data sheet, in their order."""

    DUTY = _("Duty")
    BELT = _("Belt")
    IDLERS = _("Idlers")
    PULLEYS = _("Pulleys")
    DRIVE = _("Drive")
    FURTHER_DRIVES = _("Further drives")
    TENSIONS = _("Tensions")
    TAKE_UP = _("Take-up")
    GEARS = _("Gears")
    SHAFTS = _("Shafts")


@dataclass(frozen=True)
class Entry:
    """Values on the data sheet. Within a group, the entries stand by their `rank`."""

    group: Group
    rank: int
    values: Listed
