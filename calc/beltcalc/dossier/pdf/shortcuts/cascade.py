"""Thousands of elements match the same few sets of rules, so each set is weighed once, and its style is shared."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import inf
from operator import itemgetter
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias
from xml.etree.ElementTree import Element

from weasyprint import css
from weasyprint.css.computed_values import PHYSICAL_FUNCTIONS
from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES
from weasyprint.css.tokens import Pending

from beltcalc.dossier.pdf.shortcuts.replacing import Function, replace

Cascaded: TypeAlias = dict[str, tuple[Any, Any]]  # each property's value and weight

_RARE = frozenset(("marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback"))
_ORDER = itemgetter(1)  # of a rule in its sheet
# What an anchor or the room for an equation sets on an element. None of it reaches a child that does not ask for it.
_KEPT_TO_ITSELF = frozenset(("anchor", "width", "height", "padding_top"))
# The browser's own rules read no more than the tags and attributes of an element and its ancestors, but for these.
BY_PLACE = frozenset(("option", "textarea"))
UNREAD = frozenset(("id", "class", "style"))

# Each property that needs no working out where no rule sets it, with the names under which a rule could.
_SETTERS = {
    name: {name, *(logical(block="ttb", inline=way) for way in ("ltr", "rtl") if logical)}
    for name in INITIAL_VALUES.keys() - INITIAL_NOT_COMPUTED - {"page", "position", "float"}
    for logical in [PHYSICAL_FUNCTIONS.get(name)]
    if not name.startswith("text_decoration_")
}
_INITIAL = {name: INITIAL_VALUES[name] for name in _SETTERS.keys() - INHERITED}
_ASKED_BY = {setter for name in _KEPT_TO_ITSELF for setter in _SETTERS[name]}


@lru_cache(maxsize=1024)
def _initial_but(*setters: str) -> dict[str, Any]:
    return {name: value for name, value in _INITIAL.items() if _SETTERS[name].isdisjoint(setters)}


class _Rules(NamedTuple):
    """What a set of rules gives an element and its pseudo-elements."""

    cascaded: dict[str | None, Cascaded]
    asks_parent: bool


def _offer(cascaded: Cascaded, name: str, value: Any, weight: Any) -> None:
    """The greater weight wins, and of two alike the later."""
    if name not in cascaded or cascaded[name][1] <= weight:
        cascaded[name] = value, weight


def _weigh(cascaded: Cascaded, declarations: Iterable[Any], origin: str, *rank: Any) -> None:
    for name, value, importance in declarations:
        _offer(cascaded, name, value, (css.declaration_precedence(origin, importance), *rank))


def _rules(sheets: Sequence[Any], matches: Sequence[Sequence[Any]]) -> _Rules:
    cascaded: dict[str | None, Cascaded] = {None: {}}
    for (sheet, origin, fixed), matched in zip(sheets, matches, strict=True):
        for specificity, _order, pseudo, (declarations, layer) in matched:
            rank = inf if layer is None else sheet.layers.index(layer)
            _weigh(cascaded.setdefault(pseudo, {}), declarations, origin, rank, fixed or specificity)
    sizes = [value for name, (value, _weight) in cascaded[None].items() if name in _ASKED_BY]
    return _Rules(cascaded, any(each == "inherit" or isinstance(each, Pending) for each in sizes))


class _Styles(css.StyleFor):  # type: ignore[misc]
    """Every element has rules for a list's marker and a note's call. Those styles are made only when asked for."""

    def __init__(self, html: Any, sheets: Sequence[Any], hints: bool, fonts: Any, targets: Any) -> None:
        nothing = SimpleNamespace(iter_subtree=tuple)
        empty = SimpleNamespace(etree_element=Element("html"), wrapper_element=nothing, base_url=html.base_url)
        super().__init__(empty, sheets, hints, fonts, targets)
        self._place = {"root": html.etree_element, "base_url": html.base_url, "target_collector": targets}
        self._rules_of: dict[Element, _Rules] = {}
        own: dict[Element, Cascaded] = {}
        for specificity, element, declarations, base in css.find_style_attributes(
            html.etree_element, hints, html.base_url
        ):
            parsed = css.preprocess_declarations(base, declarations)
            _weigh(own.setdefault(element, {}), parsed, "author", inf, specificity)
        self._style_elements(html.wrapper_element, own)
        for element, rules in self._rules_of.items():
            for pseudo, cascaded in rules.cascaded.items():
                if pseudo and pseudo not in _RARE:
                    self._make(element, pseudo, element, cascaded)

    def _style_elements(self, root: Any, own: Mapping[Element, Cascaded]) -> None:
        """Each element hands down its line of ancestors, and its kind: all of its style that reaches a child."""
        sheets, computed = self._sheets, self._computed_styles
        browsers = [sheet.matcher.match for sheet, origin, _fixed in sheets if origin == "user agent"]
        authors = [sheet.matcher.match for sheet, _origin, _fixed in sheets[len(browsers) :]]
        lines: dict[Any, list[Any]] = {}
        weighed: dict[Any, _Rules] = {}
        kinds: dict[Any, object] = {}
        shared: dict[Any, Any] = {}
        waiting: list[tuple[Any, Any, Any, Any]] = [(root, None, None, None)]
        while waiting:
            wrapper, parent, ancestors, kind = waiting.pop()
            element = wrapper.etree_element
            read = [each for each in element.items() if each[0] not in UNREAD]
            if (line := (id(ancestors), element if element.tag in BY_PLACE else element.tag, *read)) not in lines:
                lines[line] = [match(wrapper) for match in browsers]
            matches = lines[line] + [match(wrapper) for match in authors]
            if (key := tuple([tuple(map(_ORDER, matched)) for matched in matches])) not in weighed:
                weighed[key] = _rules(sheets, matches)
            rules = self._rules_of[element] = weighed[key]
            same = (id(computed[parent, None]) if parent is not None and rules.asks_parent else kind, id(rules))
            if (given := own.get(element)) is not None:
                cascaded = dict(given)
                for name, each in rules.cascaded[None].items():
                    _offer(cascaded, name, *each)
                self._make(element, None, parent, cascaded)
            elif same in shared:
                computed[element, None] = shared[same]
            else:
                shared[same] = self._make(element, None, parent, rules.cascaded[None])
            kind = kinds.setdefault(same, object()) if not given or given.keys() <= _KEPT_TO_ITSELF else object()
            waiting += [(child, element, lines[line], kind) for child in wrapper.iter_children()][::-1]

    def _make(self, element: Element, pseudo: str | None, parent: Element | None, cascaded: Cascaded) -> Any:
        self._cascaded_styles[element, pseudo] = cascaded
        self.set_computed_styles(element, parent, pseudo_type=pseudo, **self._place)
        del self._cascaded_styles[element, pseudo]
        style = self._computed_styles[element, pseudo]
        style.update(_initial_but(*cascaded))
        return style

    def __call__(self, element: Any, pseudo_type: str | None = None) -> Any:
        if pseudo_type in _RARE and (element, pseudo_type) not in self._computed_styles:
            rules = self._rules_of.get(element)
            if rules and pseudo_type in rules.cascaded:
                self._make(element, pseudo_type, element, rules.cascaded[pseudo_type])
        return super().__call__(element, pseudo_type)


def _unless_restyled(styles: Function) -> Function:
    """A first line or letter gets a copy of a style, whose `em` depends on what had been read of the original."""

    def chosen(html: Any, sheets: Sequence[Any], *rest: Any) -> Any:
        kept = [each for sheet, *_rest in sheets for each in vars(sheet.matcher).values() if not isinstance(each, int)]
        lists = [each for one in kept for each in (one.values() if isinstance(one, dict) else [one])]
        is_restyled = any(rule[3] in ("first-line", "first-letter") for each in lists for rule in each)
        return (styles if is_restyled else _Styles)(html, sheets, *rest)

    return chosen


def _unset_properties(compute: Function) -> Function:
    """Most properties of a style are set by no rule, and so are the parent's or the initial ones."""

    def value_of(style: Any, name: str) -> Any:
        if name not in _SETTERS or style.is_root_element or not style.cascaded.keys().isdisjoint(_SETTERS[name]):
            return compute(style, name)
        value = style[name] = style.parent_style[name] if name in INHERITED else INITIAL_VALUES[name]
        return value

    return value_of


def _with_initial_values(begin: Function) -> Function:
    def begun(style: Any, parent: Any) -> None:
        style.update(_INITIAL)
        begin(style, parent)

    return begun


def prepare() -> None:
    replace(css, "StyleFor", _unless_restyled)
    replace(css.ComputedStyle, "__missing__", _unset_properties)
    replace(css.AnonymousStyle, "__init__", _with_initial_values)
