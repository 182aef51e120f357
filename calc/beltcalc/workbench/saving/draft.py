"""A YAML file while it is being changed. Each change replaces as few characters as it can.

A library that loads and dumps would respell the rest, and knows nothing of what beltcalc's reader forgives: tabs, and a
decimal comma between braces. So the text is cut at the places that the reader itself reports, and then read again.
"""

import re
from collections.abc import Mapping, Sequence

from beltcalc.errors import InputError, Problem, Said
from beltcalc.project.files import encoding_of
from beltcalc.workbench.saving.outline import Outline, Place, is_within, outline_of
from beltcalc.workbench.saving.spelling import Data, spelt, written

INDENT = 2  # where the file has none to go by


class Draft:
    def __init__(self, content: bytes, file: str) -> None:
        self.content, self.file = content, file
        self._cuts: list[tuple[int, int, str]] | None = None  # while they are gathered
        if faults := self.outline.faults:
            raise InputError(faults)

    @property
    def outline(self) -> Outline:
        return outline_of(self.content, self.file)

    # Each of these says what the file must hold afterwards, and is refused unless it then reads so.

    def put(self, name: str, data: Data) -> None:
        wanted = self._without(name) | _texts(name, data)
        if wanted == self.outline.texts:
            return
        here = self.outline.at(name)
        if len(here) == 1 and not isinstance(here[0].node.content, dict | list):
            self._replace(here[0], data)
        elif here and not here[0].key:  # an item keeps its place in the list
            self._insert_items(here[0], [data], after=False)
            self._remove(self.outline.at(_neighbour(name, 1))[0])
        else:
            self._remove_all(name)
            self._add(name, data)
        self._must_hold(wanted, name)

    def put_all(self, texts: Mapping[str, str]) -> None:
        """Each is a plain value, or is missing from a section that is there. They go in at once, if they can."""
        content, self._cuts = self.content, []
        wanted = self.outline.texts | dict(texts)
        try:
            for name, text in texts.items():
                if not (here := self.outline.at(name)):
                    self._add(name, text)
                elif here[0].node.content != text:
                    self._replace(here[0], text)
            after = self.outline.text
            for start, end, new in sorted(self._cuts, key=lambda cut: cut[:2])[::-1]:
                before, after = after, after[:start] + new + after[end:]
                self.content = written(self.content, before, after)
            self._must_hold(wanted, "")
            return
        except InputError:
            self.content = content
        finally:
            self._cuts = None
        for name, text in texts.items():
            self.put(name, text)

    def drop(self, name: str) -> None:
        """Remove a name and all under it, and any section that this leaves empty."""
        wanted = self._without(name)
        self._remove_all(name)
        self._must_hold(wanted, name)

    def remove_row(self, name: str) -> None:
        """The later rows of its list move up."""
        wanted = _renumbered(self._without(name), name, -1)
        self._remove_all(name)
        self._renumber_keys(name, -1)
        self._must_hold(wanted, name)

    def insert_row(self, name: str, data: Data) -> None:
        """The row that has this name, and the later ones, move down."""
        wanted = _renumbered(self.outline.texts, name, 1) | _texts(name, data)
        self._renumber_keys(name, 1)
        if item := next((each for each in self.outline.at(name) if not each.key), None):
            self._insert_items(item, [data], after=False)
        else:
            self._add(name, data)
        self._must_hold(wanted, name)

    def append_rows(self, listed: str, rows: Sequence[Data]) -> None:
        """In one cut where the list is typed as one, since every cut is followed by a reading of the whole file."""
        for done, data in enumerate(rows):
            count = self.outline.rows(listed)
            if last := next((each for each in self.outline.at(f"{listed}.{count}") if not each.key), None):
                wanted = dict(self.outline.texts)
                for number, each in enumerate(rows[done:], count + 1):
                    wanted |= _texts(f"{listed}.{number}", each)
                self._insert_items(last, rows[done:], after=True)
                return self._must_hold(wanted, listed)
            self.put(f"{listed}.{count + 1}", data)
        return None

    def _without(self, name: str) -> dict[str, str]:
        return {other: text for other, text in self.outline.texts.items() if not is_within(other, name)}

    def _must_hold(self, wanted: Mapping[str, str], name: str) -> None:
        if self.outline.texts != wanted or self.outline.faults:
            raise self._refusal(name)

    def _refusal(self, name: str) -> InputError:
        message = Said(
            "cannot be changed here without touching other values, as where an anchor is shared: edit the file"
        )
        return InputError(Problem(message, name, self.file))

    def _splice(self, start: int, end: int, text: str) -> None:
        if self._cuts is not None:
            self._cuts.append((start, end, text))
            return
        before = self.outline.text
        content = written(self.content, before, before[:start] + text + before[end:])
        try:
            outline_of(content, self.file)
        except InputError:
            raise self._refusal("") from None
        self.content = content

    # Where things stand in the text

    def _end(self, place: Place) -> int:
        """An empty value ends with its colon, and a block with its last value."""
        text, node = self.outline.text, place.node
        if node.span.start == node.span.end and place.key:
            colon = re.compile(r" *:").match(text, node.span.key[1])
            return colon.end() if colon else node.span.key[1]
        if not node.span.in_brackets and (children := self.outline.children(place)):
            return self._end(children[-1])
        return len(text[: node.span.end].rstrip())

    def _line_start(self, at: int) -> int:
        return self.outline.text.rfind("\n", 0, at) + 1

    def _line_end(self, at: int) -> int:
        return (self.outline.text + "\n").index("\n", at)

    def _head(self, place: Place) -> int:
        """Where an entry of a block begins: at its key, or at the dash of an item."""
        if place.key:
            return place.start
        dashes = re.finditer(r"(?m)^ *(-)(?=\s|$)", self.outline.text[: place.start])
        return max((each.start(1) for each in dashes), default=place.start)

    def _column(self, place: Place) -> int:
        return self._head(place) - self._line_start(self._head(place))

    def _has_comment(self, place: Place, start: int, end: int) -> bool:
        text = list(self.outline.text[start:end])
        for each in self.outline.places:
            if isinstance(each.node.content, str) and is_within(each.name, place.name) and not each.is_borrowed:
                first, last = each.node.span.start - start, min(each.node.span.end, end) - start
                text[first:last] = " " * (last - first)
        return "#" in text

    # Writing

    def _spelt(self, data: Data, in_brackets: bool = False) -> str:
        return spelt(data, encoding_of(self.content), in_brackets)

    def _block(self, key: str, data: Data, column: int, depth: int = 0) -> str:
        """Lines for a new entry. Its first `depth` levels are indented, and so is a list."""
        nested = (each for each in self.outline.places if each.parent and each.parent.key and each.key)
        steps = (self._column(each) for each in nested if each.parent and not _is_bracketed(each.parent))
        inner = column + (next(steps, 0) or INDENT)
        if depth and isinstance(data, Mapping):
            lines = [self._block(name, each, inner, depth - 1) for name, each in data.items()]
        elif isinstance(data, list):
            lines = [f"{' ' * inner}- {self._spelt(each)}" for each in data]
        else:
            return f"{' ' * column}{key}: {self._spelt(data)}"
        return "\n".join([f"{' ' * column}{key}:", *lines])

    def _replace(self, place: Place, data: Data) -> None:
        text, span, end = self.outline.text, place.node.span, self._end(place)
        new = self._spelt(data, _is_bracketed(place.parent))
        if span.start == span.end:
            self._splice(end, end, (": " if place.key and text[end - 1] != ":" else " ") + new)
        else:
            remark = re.match(r"[|>][-+\d]*( +#.*)", text[span.start : end])  # at the head of a text of several lines
            self._splice(span.start, end, new + (remark[1] if remark else ""))

    def _add(self, name: str, data: Data) -> None:
        """Into the deepest section that can take it, after the last of its kind."""
        outline = self.outline
        holders = [each for each in outline.places if is_within(name, each.name) and not each.is_borrowed]
        for holder in sorted(holders, key=lambda each: len(each.name), reverse=True):
            rest, content = name[len(holder.name) :].lstrip(".").split("."), holder.node.content
            children = outline.children(holder)
            if isinstance(content, list) and rest[0] == str(len(content) + 1) and children:
                return self._insert_items(children[-1], [_nested(rest[1:], data)], after=True)
            if isinstance(content, dict) and (children or holder.node.span.in_brackets or not holder.name):
                return self._add_entry(holder, rest, data)
            if not content or content == []:
                return self._fill(holder, rest, data)
        raise self._refusal(name)

    def _fill(self, empty: Place, rest: list[str], data: Data) -> None:
        span, filling = empty.node.span, _nested(rest, data)
        if span.start < span.end or _is_bracketed(empty.parent) or not empty.key or not isinstance(filling, Mapping):
            return self._replace(empty, filling)
        lines = self._block("", filling, self._column(empty), len(rest)).partition("\n")[2]
        return self._after_line(self._end(empty), lines)

    def _add_entry(self, holder: Place, rest: list[str], data: Data) -> None:
        children, stem = self.outline.children(holder), f"{holder.name}.{rest[0]}".lstrip(".")
        alike = [each for each in children if is_within(each.name, stem)]
        last = (alike or children or [holder])[-1]
        if alike:  # whose keys have dots, or else one of them would be the holder
            rest = [".".join(rest)]
        filling = _nested(rest[1:], data)
        if holder.node.span.in_brackets:
            at = self._end(last) if children else holder.node.span.end - 1
            self._splice(at, at, f"{', ' * bool(children)}{rest[0]}: {self._spelt(filling, True)}")
        elif holder.name or alike:
            self._after_line(self._end(last), self._block(rest[0], filling, self._column(last), len(rest) - 1))
        else:
            self._append(self._block(rest[0], filling, self._column(last) if children else 0, len(rest) - 1))

    def _append(self, lines: str) -> None:
        """A new section ends the file, so that it parts no comment from its own."""
        text = self.outline.text
        closing = re.compile(r"(?m)^(\.\.\.|---)(\s|$)").search(text, self.outline.places[0].node.span.end)
        at = closing.start() if closing and self.outline.texts else len(text)
        is_section = "\n" in lines or re.search(r"(?m)^[ #].*\n?\Z", text[:at])
        is_spaced = bool(is_section) and "\n\n" in text.strip() and not text[:at].endswith("\n\n")
        self._splice(at, at, "\n" * (at != self._line_start(at)) + "\n" * is_spaced + lines + "\n")

    def _after_line(self, at: int, lines: str) -> None:
        self._splice(self._line_end(at), self._line_end(at), "\n" + lines)

    def _insert_items(self, beside: Place, rows: Sequence[Data], *, after: bool) -> None:
        if _is_bracketed(beside.parent):
            at, new = self._end(beside) if after else beside.start, self._spelt(rows)[1:-1]
            return self._splice(at, at, f", {new}" if after else f"{new}, ")
        line = "\n".join(f"{' ' * self._column(beside)}- {self._spelt(data)}" for data in rows)
        assert beside.parent is not None
        items = self.outline.children(beside.parent)
        if after or beside is not items[0]:  # a comment above an item stays with that item
            return self._after_line(self._end(beside if after else items[items.index(beside) - 1]), line)
        at = self._line_start(self._head(beside))
        return self._splice(at, at, line + "\n")

    # Removing

    def _remove_all(self, name: str) -> None:
        """A list's item goes last, since the next then takes its name."""

        def outermost() -> list[Place]:
            own = (each for each in self.outline.places if is_within(each.name, name) and not each.is_borrowed)
            return [
                each for each in own if each.parent and not (each.parent.name and is_within(each.parent.name, name))
            ]

        while places := outermost():
            place = first = max(places, key=lambda each: bool(each.key))
            while (around := place.parent) and around.parent and _is_only(place) and (around.key or _is_last(around)):
                if self._heads_comments(around):
                    break
                place = around
            self._remove(place)
            if not first.key:
                return

    def _heads_comments(self, section: Place) -> bool:
        """Whether comments are indented under it, which would seem to belong to the section before if it went."""
        following = re.compile(r"\n( +)#").match(self.outline.text, self._line_end(self._end(section)))
        is_block = section.key and not _is_bracketed(section) and not _is_bracketed(section.parent)
        return bool(is_block and following and len(following[1]) > self._column(section))

    def _remove(self, place: Place) -> None:
        text, end = self.outline.text, self._end(place)
        assert place.parent is not None
        if _is_bracketed(place.parent):
            return self._remove_between_brackets(place)
        head = self._head(place)
        start, end = self._line_start(head), self._line_end(end)
        has_comment = self._has_comment(place, head, end)
        if text[start:head].strip():  # it shares its line with the dash of an item
            stand_in = "{}" if _is_only(place) else ""
            if has_comment:
                return self._splice(head, end, (stand_in + " # " + text[head:end].replace("\n", "\n# ")).lstrip())
            following = re.compile(r"\n *(?=[^#\s])").match(text, end)
            return self._splice(head, following.end() if following and not stand_in else end, stand_in)
        if has_comment:  # which would mislead without its value, so both stay as a comment
            return self._splice(start, end, re.sub(r"(?m)^( *)(?=[^#\s])", r"\1# ", text[start:end]))
        is_set_apart = text[:start].endswith("\n\n") and text[end + 1 : end + 2] in ("", "\n")
        return self._splice(start - is_set_apart, end + 1, "")

    def _remove_between_brackets(self, place: Place) -> None:
        text, start, end = self.outline.text, place.start, self._end(place)
        if after := re.compile(r" *, *").match(text, end):
            return self._splice(start, after.end(), "")
        before = re.search(r", *\Z", text[:start])
        return self._splice(before.start() if before else start, end, "")

    def _renumber_keys(self, row: str, by: int) -> None:
        """A row may also be named by its number, as in `drives.2.motor.power`."""
        depth, text = row.count("."), self.outline.text
        start = len(text)
        for place in sorted(self.outline.places, key=lambda each: each.start, reverse=True):
            skipped = place.parent.name.count(".") + 1 if place.parent and place.parent.name else 0
            moved = next(iter(_renumbered({place.name: ""}, row, by)))
            if place.key and skipped <= depth and moved != place.name and not place.is_borrowed:
                start, end = place.node.span.key
                text = text[:start] + ".".join(moved.split(".")[skipped:]) + text[end:]
        self._splice(start, len(self.outline.text), text[start:])


def _is_bracketed(place: Place | None) -> bool:
    return place is not None and place.node.span.in_brackets


def _is_only(place: Place) -> bool:
    return place.parent is not None and len(place.parent.node.content or ()) == 1


def _is_last(item: Place) -> bool:
    return item.parent is not None and item.name.rpartition(".")[2] == str(len(item.parent.node.content or ()))


def _neighbour(row: str, by: int) -> str:
    stem, _dot, number = row.rpartition(".")
    return f"{stem}.{int(number) + by}"


def _nested(keys: list[str], data: Data) -> Data:
    for key in reversed(keys):
        data = [data] if key == "1" else {key: data}
    return data


def _texts(name: str, data: Data) -> dict[str, str]:
    if isinstance(data, str):
        return {name: data}
    parts = data.items() if isinstance(data, Mapping) else enumerate(data, 1)
    return {inner: text for key, each in parts for inner, text in _texts(f"{name}.{key}", each).items()}


def _renumbered(texts: Mapping[str, str], row: str, by: int) -> dict[str, str]:
    """With `row` and the later rows of its list moved."""
    stem, _dot, first = row.rpartition(".")

    def moved(match: re.Match[str]) -> str:
        return _neighbour(match[0], by) if int(match[1]) >= int(first) else match[0]

    return {re.sub(rf"^{re.escape(stem)}\.([0-9]+)(?=\.|$)", moved, name): text for name, text in texts.items()}
