"""A part of the machine. The list of components, the enquiries, the data sheet and `verify` read its declaration."""

import copy
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Self

from beltcalc.machine.terms import Enquiry, Entry, Held, Listed, Name, When, names_of
from beltcalc.sheet import Family, Sheet, Text, Variable, Wording, _, phrase

PARTS: list["Part"] = []
# These name variables, and are not the part's own.
_DECLARED = ("ratings", "held", "to_order", "common", "restated", "variant", "incidental")


class Owner(Family):
    """A further one of several like assemblies, such as the second drive. The first has the plain names."""

    def __init__(self, prefix: str, mark: str, title: Wording, stems: Sequence[str]) -> None:
        """A name of the first that starts with one of the `stems` loses it."""
        super().__init__(prefix, mark, title)
        self.stems, self.counterparts = stems, dict[str, Variable]()

    def name_of(self, name: str) -> str:
        return super().name_of(name.removeprefix(next(filter(name.startswith, self.stems), "")))

    def own(self, variable: Variable) -> Variable:
        """Its counterpart of one of the first's variables, which a brief may give if it may give that."""
        if variable.name not in self.counterparts:
            found = self.counterparts[variable.name] = variable.copied(self)
            found.is_parameter = variable.is_parameter
        return self.counterparts[variable.name]


class Part(Family):
    """Declare a part by the arguments, or by the attributes of a subclass that also has the part's variables."""

    model: Variable | None = None  # its designation in a catalogue
    ratings: Listed = ()  # in the list of components
    weighs: Variable | None = None  # the mass of one of them, where that is known
    is_made = False  # to a drawing, where it has no designation; otherwise it is to be sourced
    held: Sequence[Held | Name] = ()  # the model is held in any case
    to_order: Sequence[Variable] = ()  # what follows from the route, and like the quantity changes its order
    enquiry = Enquiry()
    data_sheet: Entry | None = None
    # For the bill of materials.
    article: Wording = ""  # what it is, wherever it is fitted, if its heading says more than that
    variant: Listed = ()  # what a buyer orders it by, beside its designation or, failing one, its ratings
    incidental: Listed = ()  # those of its ratings that do not tell one article from another
    cut_to: Variable | None = None  # its length, if it is sold by the metre
    priced_by = ""  # which of the brief's prices covers it
    # For the further parts of its kind.
    owner: Owner | None = None
    common: Sequence[Variable] = ()  # the attributes that they all share
    restated: Sequence[Variable] = ()  # those that each finds for itself, but which no brief gives for it

    def __init__(self, name: str, heading: Wording = "", family: Family | None = None, **declared: Any) -> None:
        """The variables that it declares are named as the `family`'s are."""
        super().__init__(*((family.prefix, family.mark, family.title) if family else (name, "", heading)))
        self.name, self.heading, self.first = name, heading, self
        if unknown := declared.keys() - vars(Part).keys():
            raise TypeError(f"a part has no {min(unknown)}")
        vars(self).update(declared)
        PARTS.append(self)

    def further(self, owner: Owner) -> Self:
        """Another of its kind, with variables and parts of its own."""

        def own(item: Any) -> Any:
            if isinstance(item, Variable) and item not in self.common:
                return item.copied(owner) if item in self.restated else owner.own(item)
            if isinstance(item, tuple):
                return tuple(map(own, item))
            return item.further(owner) if isinstance(item, Part) and item is not self else item

        other = copy.copy(self)
        vars(other).pop("as_built", None)
        for key in dir(self):
            if key not in (*_DECLARED, "as_built") and isinstance(item := getattr(self, key), Variable | Part | tuple):
                setattr(other, key, own(item))
        other.owner, other.data_sheet = owner, None
        other.name, other.prefix = owner.name_of(self.name), owner.name_of(self.prefix)
        other.heading = owner.labelled(self.heading)
        PARTS.append(other)
        return other

    def _own(self, name: str) -> str:
        return self.owner.counterparts[name].name if self.owner and name in self.owner.counterparts else name

    def applying(self, sheet: Sheet, listed: Listed) -> Iterator[Name]:
        """What a list of its declaration stands for in this design."""
        for each in listed:
            if isinstance(each, When):
                value = sheet.values.get(self._own(*names_of(each.subject)))
                holds = value == each.equals if each.equals else value is not None
                yield from self.applying(sheet, each.then if holds else each.otherwise)
            else:
                yield each

    def names(self, sheet: Sheet, listed: Listed) -> list[str]:
        """Those of the listed values that this design has."""
        return [name for name in map(self._own, names_of(*self.applying(sheet, listed))) if sheet.shows(name)]

    def enter(self, sheet: Sheet, quantity: float = 1) -> None:
        """Put it in the list of components."""
        if not sheet.iteration.is_read:
            return
        designation = self.model if self.model and sheet.has(self.model) else None
        status = "selected" if designation else "made" if self.is_made else "to-be-sourced"
        sheet.components[self] = {
            "name": self.name,
            "title": phrase(self.title_in_list(sheet)),
            "designation": designation,
            "ratings": [],
            "status": status,
            "quantity": int(quantity),
        }
        if status == "to-be-sourced":
            text = Text(_("{part}: to be sourced to the listed ratings."), part=phrase(self.heading))
            sheet.open_items.append(("to-be-sourced", self.name, text))

    def title_in_list(self, sheet: Sheet) -> Wording:
        return self.heading

    def add(self, sheet: Sheet, quantity: float) -> None:
        """List so many more, if it is listed."""
        if self in sheet.components:
            sheet.components[self]["quantity"] += int(quantity)

    @property
    def amounts(self) -> list[str]:
        """The names under which an order has how much of it there is."""
        return [f"{self.name}.quantity", *names_of(*self.to_order)]

    def complete(self, sheet: Sheet) -> None:
        """Fill in its line, once all stages are worked: a later one may have found its seat or its mass."""
        line = sheet.components[self]
        line["ratings"] = [{"var": name} for name in self.names(sheet, self.ratings)]
        if self.weighs and sheet.has(self.weighs):
            line["mass"] = self.weighs

    @cached_property
    def as_built(self) -> list[Held]:
        declared = [each if isinstance(each, Held) else Held(each) for each in self.held]
        model = self.first.model
        if model and model.is_parameter and not any(model.name in each.values for each in declared):
            declared.append(Held(model))
        return [each.among(self.owner.counterparts) for each in declared] if self.owner else declared


def all_held(*roles: str) -> list[Held]:
    """What all the declared parts hold as built: in any of these roles, if some are named."""
    return [held for part in PARTS for held in part.as_built if held.role in roles or not roles]


def assemblies() -> dict[Part, list[Part]]:
    """Each part that belongs to no other, with itself and those that do: a pulley with its bearings, and so on."""
    first = {part.name: part for part in reversed(PARTS)}
    found: dict[Part, list[Part]] = {}
    for part in sorted(PARTS, key=lambda part: part is not first[part.name] or part.name.rpartition(".")[0] in first):
        found.setdefault(first.get(part.name.rpartition(".")[0], first[part.name]), []).append(part)
    return found
