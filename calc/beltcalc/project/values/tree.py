"""YAML as a tree of text with line numbers. No scalar is interpreted and no object is made, whatever the file says."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.files import decode
from beltcalc.project.values.number import Marks, has_decimal_comma

DEEPEST = 16
MOST_NODES = 20_000
LARGEST = 2**20
TAB = 4  # spaces


class Span(NamedTuple):
    """Where a value and its key stand in `as_parsed`, for changing a file in place."""

    start: int = 0
    end: int = 0
    in_brackets: bool = False
    key: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Node:
    """`content` is text, None for an empty value, a list of nodes, or a dict of nodes by their keys as typed."""

    content: "Content"
    line: int = 0
    size: int = 1
    exact: bool = False  # a number from a program, whose point is a decimal point whatever the file declares
    span: Span = field(default=Span(), compare=False)

    def plain(self) -> Any:
        """As dicts, lists and text, with the keys in their normal spelling."""
        if isinstance(self.content, dict):
            return {normal_key(key): child.plain() for key, child in self.content.items()}
        return [child.plain() for child in self.content] if isinstance(self.content, list) else self.content


Content: TypeAlias = str | list[Node] | dict[str, Node] | None


def normal_key(key: str) -> str:
    return re.sub(r"[\s-]+", "_", re.sub(r"\s*\.\s*", ".", key.strip().lower()))


def read_yaml(content: bytes, file: str, problems: list[Problem]) -> Node:
    """Faults that leave the rest readable are added to `problems`; any other is raised."""
    if not (kept := _kept_for(content)):
        before, root = len(problems), _parsed(content, file, problems)
        if len(problems) > before:
            return root
        kept.append(root)
    return kept[0]


@lru_cache(maxsize=4)
def _kept_for(content: bytes) -> list[Node]:
    """The place for a faultless file's tree, which nothing changes. One edit reads the same bytes several times."""
    return []


def _parsed(content: bytes, file: str, problems: list[Problem]) -> Node:
    from ruamel.yaml import YAML
    from ruamel.yaml.error import MarkedYAMLError, YAMLError

    typed = decode(content, file, LARGEST)
    text = _spaced(typed, TAB)
    if deep := re.search(rf"(?:[\[{{]\s*){{{DEEPEST + 1}}}", text):  # the scanner is slow on these
        raise InputError(
            Problem(f"is nested more than {DEEPEST} deep", file=file, line=text.count("\n", 0, deep.start()) + 1)
        )
    try:
        return _Reader(YAML(typ="safe", pure=True).parse(text), file, problems).document()
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line = mark.line + 1 if mark else 0
        if tab := _tab_at_fault(typed, line):
            raise InputError(replace(tab, file=file)) from None
        shown = shorten(text.split("\n")[line - 1].strip()) if 0 < line <= text.count("\n") + 1 else "the end"
        advice = (
            "check the indentation, put a space after each colon, and quote text that holds `: ` or starts with a sign"
        )
        raise InputError(
            Problem(f"cannot be read at {shown} ({error.problem}): {advice}", file=file, line=line)
        ) from None
    except (YAMLError, AssertionError, ValueError) as error:
        raise InputError(Problem(f"cannot be read as YAML: {str(error).splitlines()[0]}", file=file)) from None


def as_parsed(content: bytes, file: str) -> str:
    """The text that the parser is given. It has the lines of the file, one for one."""
    return _spaced(decode(content, file, LARGEST), TAB)


def _spaced(text: str, tab: int) -> str:
    text = re.sub(r"(?m)^[ \t\u00a0]+", lambda match: match[0].replace("\u00a0", " ").expandtabs(tab), text)
    return re.sub(r"(?m)(?<=[:,-])[\t\u00a0][ \t\u00a0]*|[\t\u00a0][ \t\u00a0]*(?=#|$)", " ", text)


def _tab_at_fault(text: str, line: int) -> Problem | None:
    """The tab nearest to a line that cannot be read, if that line can be read with spaces of some width for tabs."""
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError

    lines = text.split("\n")[:line]
    tabbed = [number for number, each in enumerate(lines, 1) if "\t" in each.partition("#")[0].rstrip()]
    for width in (2, 4, 8, 1, 3) if tabbed else ():
        try:
            list(YAML(typ="safe", pure=True).parse(_spaced("\n".join(lines), width).replace("\t", " ")))
        except (YAMLError, AssertionError, ValueError):
            if line not in tabbed or "\t" not in _spaced(lines[-1], width):
                continue
        shown = shorten(lines[tabbed[-1] - 1].replace("\t", "<tab>").strip())
        advice = "put spaces in its place, and indent the lines of a section alike"
        return Problem(f"{shown} holds a tab, which YAML does not take there: {advice}", line=tabbed[-1])
    return None


class _Reader:
    def __init__(self, events: Iterator[Any], file: str, problems: list[Problem]) -> None:
        self.events, self.file, self.problems = events, file, problems
        self.anchors: dict[str, Node] = {}
        self.count = self.reached = 0

    def refuse(self, message: str, line: int) -> InputError:
        return InputError([*self.problems, Problem(message, file=self.file, line=line)])

    def document(self) -> Node:
        roots = [self.node(next(self.events), 0) for event in self.events if _kind(event) == "DocumentStart"]
        roots = [root for root in roots if root.content is not None]
        if len(roots) > 1:
            raise self.refuse("starts a second document: remove the `---` before it", roots[1].line)
        return roots[0] if roots else Node({})

    def node(self, event: Any, depth: int) -> Node:
        line, kind, before = event.start_mark.line + 1, _kind(event), self.count
        start, self.reached = event.start_mark.index, event.end_mark.index
        if kind == "Alias":
            if event.anchor not in self.anchors:
                raise self.refuse(f"`*{event.anchor}` names no anchor: quote text that starts with `*`", line)
            return self.counted(replace(self.anchors[event.anchor], span=Span(start, self.reached)), line)
        if event.tag and str(event.tag) != "tag:yaml.org,2002:str":
            raise self.refuse(
                f"has the tag {shorten(event.tag)}: write a plain value, and quote text that starts with `!`", line
            )
        if depth > DEEPEST:
            raise self.refuse(f"is nested more than {DEEPEST} deep", line)
        self.counted(Node(None), line)
        content: Content
        if kind == "Scalar":
            content = None if not event.style and event.value in ("", "~", "null", "Null", "NULL") else event.value
        elif kind == "SequenceStart":
            content = [self.node(each, depth + 1) for each in self.until("SequenceEnd")]
        else:
            content = self.mapping(depth, event.flow_style)
        span = Span(start, self.reached, bool(getattr(event, "flow_style", False)))
        node = Node(content, line, self.count - before, span=span)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def counted(self, node: Node, line: int) -> Node:
        self.count += node.size
        if self.count > MOST_NODES:
            raise self.refuse(f"holds more than {MOST_NODES} values, aliases counted in full", line)
        return node

    def until(self, end: str) -> Iterator[Any]:
        while _kind(event := next(self.events)) != end:
            yield event
        if event.end_mark.index > event.start_mark.index:  # a bracket; an indented block ends with its last value
            self.reached = event.end_mark.index

    def mapping(self, depth: int, flow: bool) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        lines: dict[str, int] = {}
        last, last_end = "", -2
        for event in self.until("MappingEnd"):
            key, value = self.node(event, depth + 1), self.node(value_event := next(self.events), depth + 1)
            if not isinstance(key.content, str):
                raise self.refuse("has a name that is not plain text: quote text that starts with a brace", key.line)
            before = entries[last].content if last else None
            touching = event.start_mark.index == last_end + 1
            if (
                flow
                and touching
                and value.content is None
                and isinstance(before, str)
                and re.fullmatch(r"\d,\d", f"{before[-1:]},{key.content[:1]}")
            ):
                # Between braces YAML takes the comma of `2,3 m/s` to end the value.
                last_end = event.end_mark.index
                span = entries[last].span._replace(end=last_end)
                entries[last] = replace(entries[last], content=f"{before},{key.content}", span=span)
                continue
            if key.content == "<<" and isinstance(value.content, dict):
                merged |= value.content
            elif (normal := normal_key(key.content)) in lines:
                message = f"{shorten(key.content)} is given twice, on lines {lines[normal]} and {key.line}: keep one"
                self.problems.append(Problem(message, file=self.file, line=key.line))
            else:
                span = value.span._replace(key=(key.span.start, key.span.end))
                lines[normal], entries[key.content] = key.line, replace(value, line=key.line, span=span)
                last, last_end = key.content, value_event.end_mark.index
        return {key: value for key, value in merged.items() if normal_key(key) not in lines} | entries


def _kind(event: Any) -> str:
    return type(event).__name__.removesuffix("Event")


def from_data(data: Any, depth: int = 0) -> Node:
    """The same tree for values that arrive from Python or from papermill."""
    if depth > DEEPEST:
        raise InputError(f"the parameters are nested more than {DEEPEST} deep")
    if isinstance(data, Mapping):
        return Node({str(key): from_data(value, depth + 1) for key, value in data.items()})
    if isinstance(data, list | tuple):
        return Node([from_data(value, depth + 1) for value in data])
    return Node(None if data is None else str(data), exact=isinstance(data, int | float))


def take_marks(root: Node, file: str, problems: list[Problem]) -> tuple[dict[str, Node], Marks]:
    """A file's top-level entries without its `decimal_mark`, and how its numbers are to be read."""
    if not isinstance(root.content, dict):
        raise InputError(
            Problem("must be made of `name: value` lines, with a space after each colon", file=file, line=root.line)
        )
    entries, declared = {}, ""
    for key, node in root.content.items():
        if normal_key(key) != "decimal_mark":
            entries[key] = node
        elif isinstance(node.content, str) and node.content.strip() in (",", "."):
            declared = node.content.strip()
        else:
            problems.append(Problem('must be "," or ".", in quotes', "decimal_mark", file, node.line))
    return entries, Marks(declared, any(map(has_decimal_comma, _texts(root))))


def _texts(node: Node) -> Iterator[str]:
    if isinstance(node.content, str):
        yield node.content
    elif node.content:
        for child in node.content.values() if isinstance(node.content, dict) else node.content:
            yield from _texts(child)
