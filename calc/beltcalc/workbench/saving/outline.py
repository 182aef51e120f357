"""A YAML file by dotted names, whether it spells them with dots, with indents or with both."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from beltcalc.errors import InputError, Problem
from beltcalc.project.values.tree import Node, as_parsed, normal_key, read_yaml


@dataclass(frozen=True, eq=False)
class Place:
    """`key` is its part of the name, as it is typed; a list's item has none."""

    name: str
    key: str
    node: Node
    parent: "Place | None"

    @property
    def start(self) -> int:
        return self.node.span.key[0] if self.key else self.node.span.start

    @property
    def is_borrowed(self) -> bool:
        """Whether it is typed elsewhere, and only brought here by an alias."""
        if self.parent is None:
            return False
        around = self.parent.node.span
        return self.parent.is_borrowed or not around.start <= self.start <= around.end


@dataclass(frozen=True)
class Entry:
    """A value as it is typed, and the reason for it."""

    text: str = ""
    because: str = ""


def is_within(name: str, other: str) -> bool:
    return not other or name == other or name.startswith(other + ".")


class Outline:
    def __init__(self, content: bytes, file: str) -> None:
        self.faults: list[Problem] = []
        root = read_yaml(content, file, self.faults)
        if not isinstance(root.content, dict):
            raise InputError(Problem("must be made of `name: value` lines, with a space after each colon", file=file))
        self.text = as_parsed(content, file)
        self.places = list(_places(Place("", "", root, None)))
        self.texts = {each.name: each.node.content for each in self.places if isinstance(each.node.content, str)}

    def at(self, name: str) -> list[Place]:
        return [each for each in self.places if each.name == name and not each.is_borrowed]

    def children(self, place: Place) -> list[Place]:
        return [each for each in self.places if each.parent is place and not each.is_borrowed]

    def entry(self, name: str) -> Entry:
        texts = self.texts
        return Entry(texts.get(name) or texts.get(f"{name}.value", ""), texts.get(f"{name}.because", ""))

    def entries(self) -> dict[str, Entry]:
        """Every value, in the order of the file."""
        names = (name.removesuffix(".value") for name in self.texts if not name.endswith((".because", ".typed")))
        return {name: self.entry(name) for name in names}

    def rows(self, name: str) -> int:
        """The length of a list."""
        inside = (each.name[len(name) + 1 :].partition(".")[0] for each in self.places if is_within(each.name, name))
        return max((int(each) for each in inside if each.isascii() and each.isdigit() and len(each) < 4), default=0)


def _places(place: Place) -> Iterator[Place]:
    yield place
    content, stem = place.node.content, place.name and place.name + "."
    if isinstance(content, dict):
        for key, node in content.items():
            yield from _places(Place(stem + normal_key(key), key, node, place))
    elif isinstance(content, list):
        for number, node in enumerate(content, 1):
            yield from _places(Place(f"{stem}{number}", "", node, place))


@lru_cache(maxsize=8)
def outline_of(content: bytes, file: str) -> Outline:
    return Outline(content, file)
