"""`max` and `min` on traced numbers, so that a workbook finds the governing case for itself."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from beltcalc.pipeline.tracing.numbers import Graph, Traced, is_live, plain

TIE = 1e-12  # sizes that differ by less than this share count as equal, and the first is taken
NEAR = 1.6
OUT = -1e300  # the size of a candidate that an earlier key has ruled out


def _is_traced(item: Any) -> bool:
    return type(item) is Traced or (isinstance(item, tuple) and any(map(_is_traced, item)))


def _is_number(item: Any) -> bool:
    return type(item) in (Traced, float, int)


class Choice:
    """One of several candidates. Its numbers follow the choice; whatever else is read of it pins the choice.

    `open_types` are the classes whose attributes are followed, and `worded` those that decide nothing.
    """

    def __init__(self, chooser: "Chooser", place: Any, hold: Callable[[], None]) -> None:
        self.chooser, self.graph, self.place, self.hold = chooser, chooser.graph, place, hold
        self.at = int(plain(place)) - 1

    def of(self, candidates: Sequence[Any]) -> Any:
        chosen, graph = candidates[self.at], self.graph
        if all(each is chosen for each in candidates) or type(chosen).__name__ in self.chooser.worded:
            return chosen
        if all(map(_is_number, candidates)):
            if not any(map(_is_traced, candidates)) and len(set(candidates)) == 1:
                return chosen
            if self.place.kind == "if":
                return graph.apply("if", self.place.terms[0], *candidates)
            return graph.apply("pick", graph.apply("list", *candidates), self.place)
        if isinstance(chosen, bool | str):
            graph.require("=", self.of([float(each == chosen) for each in candidates]), 1.0)
            return chosen
        if all(type(each) is type(chosen) for each in candidates):
            if isinstance(chosen, tuple) and len(set(map(len, candidates))) == 1:
                parts = [self.of(column) for column in zip(*candidates, strict=True)]
                return getattr(chosen, "_make", tuple)(parts)
            if isinstance(chosen, list) and len(set(map(len, candidates))) == 1:
                return [self.of(column) for column in zip(*candidates, strict=True)]
            if join := self.chooser.joined.get(type(chosen).__name__):
                return join(self.place, candidates)
            if self.place.kind == "if" and is_dataclass(chosen):
                columns = [[getattr(each, field.name) for each in candidates] for field in fields(chosen)]
                return type(candidates[0])(*map(self.of, columns))
            if type(chosen).__name__ in self.chooser.open_types:
                return Chosen(self, candidates)
        self.hold()
        return chosen


class Chosen:
    """Stands for the chosen one of several like objects."""

    def __init__(self, choice: Choice, candidates: Sequence[Any]) -> None:
        self._choice, self._candidates = choice, candidates

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._candidates[0])

    def __getattr__(self, name: str) -> Any:
        return self._choice.of([getattr(each, name) for each in self._candidates])


class Chooser:
    def __init__(self, graph: Graph, open_types: Sequence[str], worded: Sequence[str]) -> None:
        self.graph, self.open_types, self.worded = graph, open_types, worded
        self.joined: dict[str, Callable[[Any, Sequence[Any]], Any]] = {}  # by class: makes one of all the candidates

    def builtin(self, kind: str) -> Callable[..., Any]:
        """What stands in for `max` or `min`."""
        usual: Callable[..., Any] = max if kind == "max" else min

        def extreme(*given: Any, key: Callable[[Any], Any] | None = None, **default: Any) -> Any:
            if not (items := list(given[0] if len(given) == 1 else given)):
                return usual(items, **default)
            sizes = list(map(key, items)) if key else items
            if len(items) == 1 or not any(map(_is_traced, sizes)):
                return items[usual(range(len(items)), key=sizes.__getitem__)]
            if not key and all(map(_is_number, items)):
                return self.graph.extreme(kind, items)
            columns = list(zip(*sizes, strict=True)) if isinstance(sizes[0], tuple) else [sizes]
            signed = [[each if kind == "max" else -each for each in column] for column in columns]
            chosen = self.greatest(items, signed)
            if key:
                return chosen
            return getattr(chosen, "_make", tuple)([self.graph.extreme(kind, columns[0]), *chosen[1:]])

        return extreme

    def greatest(self, items: Sequence[Any], columns: Sequence[Sequence[Any]], margin: float = 0) -> Any:
        """The first item that is greatest by the first column of sizes, and among equals by the next."""
        graph = self.graph
        if len(columns) > 1 and not _is_traced(tuple(columns[1])) and len(set(columns[1])) == len(items):
            order = sorted(range(len(items)), key=lambda at: -columns[1][at])  # which settles every tie beforehand
            return self.greatest([items[at] for at in order], [[columns[0][at] for at in order]], margin)
        sizes = [max(min(each, -OUT), OUT) if type(each) is not Traced else each for each in columns[0]]
        least = self._nearly(sizes, margin)
        for column in columns[1:]:
            sizes = [
                graph.apply("if", graph.apply("<=", least, size), each, OUT)
                for size, each in zip(sizes, column, strict=True)
            ]
            least = self._nearly(sizes, margin)
        if not any(map(is_live, sizes)):
            return items[next(at for at, size in enumerate(sizes) if plain(size) >= plain(least))]
        place = graph.apply("first", graph.apply("list", *sizes), least)
        at = place.value - 1
        return Choice(self, place, lambda: graph.require("<=", least, sizes[at])).of(items)

    def _nearly(self, sizes: Sequence[Any], margin: float) -> Any:
        graph = self.graph
        most = graph.apply("max", graph.apply("list", *sizes)) if any(map(is_live, sizes)) else max(map(plain, sizes))
        return most - (margin or TIE * abs(most))

    def first_greatest(self, items: Sequence[Any], sizes: Sequence[Any]) -> Any:
        return self.greatest(items, [sizes], 1e-6)

    def by_sign(self, value: Any, if_positive: Any, if_negative: Any) -> Any:
        if type(value) is not Traced:
            return if_positive if value >= 0 else if_negative
        return self._if_at_most(0.0, value, [if_positive, if_negative])

    def either(self, first: Any, second: Any, if_at_most: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        """Both sides are kept only where a change could well tip it, since they make the workbook larger."""
        if _is_traced((first, second)) and plain(second) / NEAR < plain(first) < plain(second) * NEAR:
            return self._if_at_most(first, second, [if_at_most(), otherwise()])
        return if_at_most() if first <= second else otherwise()

    def _if_at_most(self, first: Any, second: Any, both: list[Any]) -> Any:
        place = self.graph.apply("if", self.graph.apply("<=", first, second), 1, 2)
        return Choice(self, place, lambda: self.graph.require("=", place, place.value)).of(both)
