"""The brief: `parameters.yaml`, `--set` and values from Python, all validated in the same way."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from beltcalc.conveyor.as_built import Order, within
from beltcalc.errors import InputError, Problem, Said, shorten
from beltcalc.machine.standing import existing, revision
from beltcalc.project.doubts import Doubts
from beltcalc.project.values.number import Marks, has_doubtful_point, split
from beltcalc.project.values.quantity import is_in, read_text, read_value
from beltcalc.project.values.thousands import warning, worded
from beltcalc.project.values.tree import Node, normal_key, take_marks
from beltcalc.sheet import Given, Sheet, Variable
from beltcalc.sheet.variable import AUTO

DOTTED = r"[a-z][a-z0-9_]*(\.[a-z0-9_]+)+"  # the name of a notebook's own variable
STANDARD = "standard"
_AS_WRITTEN = "takes the name of each conveyor, with its values under it, as `batch --standardise --keep` writes them"
LONGEST_REASON = 2000
MOST_HINTS = 30  # the faults of a file for which a similar name is sought, which is slow


@dataclass(frozen=True)
class Listed:
    """A list of like things, whose names are `<list>.<number>.<key>`."""

    keys: tuple[str, ...]
    most: int
    description: str
    find: Callable[[int, str], Variable | None]


@dataclass(frozen=True)
class Vocabulary:
    """The names that a calculation takes. `find` may know more than `names`, such as those of numbered sections.

    `measures` pairs a name with another measure of the same thing. A brief has one of the two, and the first also
    takes a value in the second's unit.
    """

    names: Iterable[str]
    find: Callable[[str], Variable | None]
    measures: Mapping[str, str] = field(default_factory=dict)
    lists: Mapping[str, "Listed"] = field(default_factory=dict)
    sections: Collection[str] = ()  # that hold no values of the calculation
    of_part: Callable[[str], Collection[str]] = lambda section: ()  # the names that `auto` frees, given for a section

    def twin(self, name: str) -> str | None:
        return self.measures.get(name) or next((first for first, other in self.measures.items() if other == name), None)


@dataclass
class Brief:
    vocabulary: Vocabulary
    given: dict[str, Given] = field(default_factory=dict)
    places: dict[str, tuple[str, int]] = field(default_factory=dict)
    marks: Marks = field(default_factory=Marks)
    file: str = ""
    doubts: Doubts = field(default_factory=Doubts)
    is_open: bool = False  # to the names of a project's notebook, whose values are kept in `added` as text
    added: dict[str, dict[str, Any]] = field(default_factory=dict)
    freed: set[str] = field(default_factory=set)  # the names and the sections that are `auto`
    standard: Mapping[str, Node] = field(default_factory=dict)  # further values for a plant's conveyors, by name
    order: Order | None = None  # the parts that it holds
    tables: Mapping[str, str] = field(default_factory=dict)  # that list those

    def copy(self) -> "Brief":
        kept = {"given": dict(self.given), "places": dict(self.places), "added": dict(self.added)}
        return replace(self, **kept, freed=set(self.freed), doubts=self.doubts.copy())  # type: ignore[arg-type]

    def read(self, root: Node, file: str, problems: list[Problem]) -> None:
        entries, marks = take_marks(root, file, problems)
        self.file, self.marks = file, Marks(marks.declared, marks.commas or self.marks.commas)
        for key, node in entries.items():
            if normal_key(key) != STANDARD or STANDARD not in self.vocabulary.sections:
                self._enter(normal_key(key), node, problems)
            elif isinstance(node.content, dict) and all(isinstance(e.content, dict) for e in node.content.values()):
                self.standard = node.content
            else:
                problems.append(Problem(_AS_WRITTEN, STANDARD, file, node.line))

    def _enter(self, name: str, node: Node, problems: list[Problem]) -> None:
        content, file = node.content, self.file
        if isinstance(content, list) and (listed := self.vocabulary.lists.get(name)):
            content = {str(number): each for number, each in enumerate(content, 1)}
            if not 1 <= len(content) <= listed.most:
                message = Said("has {amount} entries: give from 1 to {other}", amount=len(content), other=listed.most)
                problems.append(Problem(message, name, file, node.line))
                return
        is_group = isinstance(content, dict) and not ("." in name and "value" in content)
        if self._frees_a_part(name, node):
            self.set(name, node, file, problems)
        elif self.vocabulary.find(name) is None and (is_group or not self._may_be_added(name, node)):
            if isinstance(content, dict) and (self._is_section(name, node) or (self.is_open and content)):
                for key, child in content.items():
                    self._enter(f"{name}.{normal_key(key)}", child, problems)
            else:
                problems.append(
                    Problem(self._unknown(name, node, problems), shorten(name, 80).strip("'"), file, node.line)
                )
        elif name in self.places:
            lines = (
                Said(", on lines {amount} and {other}", amount=self.places[name][1], other=node.line)
                if node.line
                else ""
            )
            problems.append(Problem(Said("is given twice{lines}: keep one", lines=lines), name, file, node.line))
        else:
            self.set(name, node, file, problems)

    def set(
        self, name: str, node: Node, file: str, problems: list[Problem], marks: Marks | None = None, unit: str = ""
    ) -> None:
        """Give one value, in place of any that the brief has."""
        variable = self.vocabulary.find(name)
        self.places[name] = (file, node.line)
        if self._frees_a_part(name, node):
            self.freed.add(name)
            for each in self.vocabulary.of_part(name):
                if self.places.get(each, ("", 0))[0] != file:
                    self.given.pop(each, None)
            return
        self.freed.discard(name)
        try:
            if variable is None and not self._may_be_added(name, node):
                raise InputError(self._unknown(name, node, problems))
            value, because, typed = _value_and_reason(node)
            if variable is None:
                self._add(name, value, because, typed, marks or self.marks, unit)
                return
            if not isinstance(value.content, str) or not value.content.strip():
                if value.content:
                    raise InputError(Said("has several values: give one value or remove the line"))
                example = Said(" in {unit}, for example,", unit=variable.unit) if variable.unit else ""
                raise InputError(Said("is empty: give a value{example} or remove the line", example=example))
            if value.content.strip().lower() == AUTO:
                self.given.pop(name, None)
                self.freed.add(name)
                if self.places.get(other := self.vocabulary.measures.get(name, ""), (file, 0))[0] != file:
                    self.given.pop(other, None)
            else:
                read_as = Marks(".") if value.exact else marks or self.marks
                variable = self._measure(variable, value.content, read_as, unit)
                self._displace_twin(name, variable.name, file, node.line)
                self.given[variable.name] = Given(read_value(value.content, variable, read_as, unit), because)
                self.doubts.note(variable, value.content, unit, read_as, file)
                self.doubts.carry(variable, typed, self.given[variable.name].value)
        except InputError as error:
            problems += [replace(each, name=name, file=file, line=node.line) for each in error.problems]

    def _frees_a_part(self, name: str, node: Node) -> bool:
        is_auto = isinstance(node.content, str) and node.content.strip().lower() == AUTO
        return is_auto and self.vocabulary.find(name) is None and bool(self.vocabulary.of_part(name))

    def _may_be_added(self, name: str, node: Node) -> bool:
        return self.is_open and bool(re.fullmatch(DOTTED, name)) and not self._is_section(name, node)

    def _add(self, name: str, value: Node, because: str, typed: str, marks: Marks, unit: str) -> None:
        """Only the notebook knows the unit. The number is passed on with a decimal point, whatever the file has."""
        if not isinstance(text := value.content, str) or not text.strip():
            raise InputError(self._unknown(name, value, []))
        if text.strip().lower() == AUTO:
            self.added.pop(name, None)
            return
        if re.match(r"\s*[-+−]?\s*[.,]?[0-9]", text):
            marks = Marks(".") if value.exact else marks
            number, rest = split(text, marks)
            typed = typed or f"{text} {'' if rest else unit}".strip() * (has_doubtful_point(text) and marks == Marks())
            text = (
                f"{number!r} {rest or unit}".strip().removesuffix(".0")
                if "," in text or marks.declared == "," or (unit and not rest)
                else text
            )
        self.added[name] = {"value": text, "unit": ""} | {
            k: v for k, v in (("because", because), ("typed", typed)) if v
        }

    def unknown(self, declared: Collection[str] = ()) -> list[Problem]:
        """The names that were left to a notebook, and are not among those that it has `declared`."""
        problems: list[Problem] = []
        for name in self.added:
            if name not in declared:
                near = difflib.get_close_matches(name, list(declared), 1, 0.8)
                hint = Said("is not a known name: did you mean {name}?", name=near[0]) if near else None
                problems.append(self.locate(Problem(hint or self._unknown(name, Node(""), problems), name)))
        return problems

    def passed_on(self) -> dict[str, dict[str, Any]]:
        """All of its values, for a notebook to read."""
        return self.stored() | self.added

    def _measure(self, variable: Variable, text: str, marks: Marks, unit: str) -> Variable:
        """The variable, or its other measure where `text` is in that one's unit."""
        other = self.vocabulary.find(self.vocabulary.measures.get(variable.name, ""))
        return other if other and is_in(text, other.unit, marks, unit) else variable

    def _displace_twin(self, typed: str, name: str, file: str, line: int) -> None:
        """One measure takes the place of the other, as any later value does, but one file cannot have both."""
        if (twin := self.vocabulary.twin(typed)) is None:
            return
        if twin in self.places and self.places[twin][0] == file != "--set" and self.given.keys() & {typed, twin}:
            raise InputError(Said("is given beside {twin}: keep one", twin=twin))
        self.given.pop(twin if name == typed else typed, None)
        self.places[name] = (file, line)

    def override(self, settings: Iterable[str], problems: list[Problem]) -> None:
        for setting in settings:
            name, equals, value = setting.partition("=")
            if equals:
                self.set(normal_key(name), Node(value), "--set", problems)
            else:
                problems.append(Problem(f"{shorten(setting)} has no `=`: write NAME=VALUE", file="--set"))

    def _keys(self, name: str) -> tuple[str, ...]:
        """Those of a list, if `name` is that list, or lies within one of its entries."""
        for title, listed in self.vocabulary.lists.items():
            number = re.fullmatch(rf"{re.escape(title)}(?:\.([1-9][0-9]{{0,2}})(\..+)?)?", name)
            if number and int(number[1] or 1) <= listed.most:
                return listed.keys
        return ()

    def _is_section(self, name: str, node: Node) -> bool:
        is_group = isinstance(node.content, dict) or name in self.vocabulary.lists or name.rpartition(".")[2].isdigit()
        return (is_group and bool(self._keys(name))) or any(
            each.startswith(name + ".") for each in self.vocabulary.names
        )

    def _unknown(self, name: str, node: Node, before: list[Problem]) -> str:
        unknown = Said("is not a known name: see docs/parameters.md for those that can be given")
        if len(before) >= MOST_HINTS and not self._is_section(name, node):
            return unknown
        names = list(self.vocabulary.names)
        if self._is_section(name, node):
            inside = [each.removeprefix(name + ".") for each in names if each.startswith(name + ".")][:4] or self._keys(
                name
            )
            what = "is empty" if node.content is None else "is a section, not a value"
            return f"{what}: give values under it, such as {', '.join(inside)}, or remove the line"
        parent, _dot, last = name.rpartition(".")
        if re.fullmatch(r".*\.\d+", parent) and (keys := self._keys(parent)):
            meant = difflib.get_close_matches(last[:100], keys, 1)
            return "is not a known name: " + (
                f"did you mean {parent}.{meant[0]}?" if meant else f"give {', '.join(keys)}"
            )
        if not parent:
            names += sorted({each.partition(".")[0] for each in names})
        near = (
            difflib.get_close_matches(name[:100], names, 1, 0.72)
            or [each for each in names if each.endswith("." + last)][:3]
        )
        if not near and node.content is None:
            return "is not a known name: between braces, put quotes round text that holds a comma"
        return Said("is not a known name: did you mean {name}?", name=" or ".join(near)) if near else unknown

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Add the file and line of the value to an error that the calculation raises about it."""
        try:
            yield
        except InputError as error:
            raise type(error)([*map(self.locate, error.problems), *self.warnings()]) from None

    def locate(self, problem: Problem) -> Problem:
        file, line = self.places.get(problem.name, (self.file, 0))
        return problem if problem.file else replace(problem, file=file, line=line)

    def warnings(self) -> list[Problem]:
        """The values whose point may group thousands, each at the place where it was typed."""
        typed = self.doubts.among(self.given, carried=False)
        return [self.locate(Problem(warning(text), name)) for name, text in typed.items()]

    def open_doubts(self, sheet: Sheet) -> None:
        """Make those values the first open items, since every other figure may hang on them."""
        others = [item for item in sheet.open_items if item[0] != "in-doubt"]
        typed = sorted(self.doubts.among(self.given).items())
        sheet.open_items = [("in-doubt", name, worded(name, text)) for name, text in typed]
        sheet.open_items += others

    def stored(self) -> dict[str, dict[str, Any]]:
        """The values as `results.json` keeps them."""
        entries = {}
        for name, given in sorted(self.given.items()):
            variable = self.vocabulary.find(name)
            assert variable is not None
            entries[name] = {"value": given.value, "unit": variable.unit} | (
                {"because": given.because} if given.because else {}
            )
        for name, typed in self.doubts.among(self.given).items():
            entries[name]["typed"] = typed
        if revision.name in self.given or self.given.get(existing.name, Given(False)).value:  # or else it says nothing
            entries |= {name: {"value": AUTO, "unit": ""} for name in sorted(self._freed_parts())}
        return entries

    def _freed_parts(self) -> Iterator[str]:
        """A section cannot be a value and have values too, so one that has any is freed name by name."""
        for name in self.freed:
            own = within([name])
            if not any(each.startswith(name + ".") for each in (*self.given, *self.freed)):
                yield from [name] * bool(own)
            else:
                yield from (each for each in own - self.given.keys() if self.vocabulary.find(each))


def nested(stored: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Stored values as parameters that read back exactly, in the shape of `parameters.yaml`."""
    root: dict[str, Any] = {"decimal_mark": "."}
    for name, entry in stored.items():
        value = f"{entry['value']!r} {entry['unit']}" if entry["unit"] else entry["value"]
        *sections, last = name.split(".")
        if name.rpartition(".")[0] in stored:  # a notebook may have both `a.b` and `a.b.c`
            sections, last = sections[:-1], f"{sections[-1]}.{last}"
        node = root
        for section in sections:
            node = node.setdefault(section, {})
        more = {key: entry[key] for key in ("because", "typed") if key in entry}
        node[last] = {"value": value, **more} if more else value
    return root


def _value_and_reason(node: Node) -> tuple[Node, str, str]:
    """The third is how a value in doubt was first typed, which `nested` passes on."""
    if not isinstance(node.content, dict):
        return node, "", ""
    parts = {normal_key(key): child for key, child in node.content.items()}
    typed = parts.pop("typed", Node("")).content
    because = parts.get("because", Node("")).content
    if "value" not in parts or parts.keys() - {"value", "because"} or not isinstance(because, str):
        raise InputError(
            Said(
                "takes a value, or `value` and `because`: between braces, put quotes round a reason that holds a comma"
            )
        )
    return parts["value"], read_text(because, LONGEST_REASON), typed if isinstance(typed, str) else ""
