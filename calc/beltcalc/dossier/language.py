"""Prints the record's messages and values in one language and one system of units."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from beltcalc.dossier.gaps import Gap
from beltcalc.dossier.translation import Translation, built_in
from beltcalc.record.results import STATUSES
from beltcalc.sheet.numbers import DIGITS, format_quantity, rounded
from beltcalc.sheet.text import _
from beltcalc.sheet.units import US_UNITS, convert, pretty

EXACT_DIGITS = 6
LARGE = 10_000  # from which a force or a moment reads better in thousands
_THOUSANDS = {"N": "kN", "N*m": "kN*m"}
ORIGINS = {
    "given": _("given"),
    "assumed": _("assumed"),
    "table": _("from a table"),
    "selected": _("selected"),
    "derived": _("derived"),
}
AS_IN_REVISION = _("as in revision {letter}")


def _locale(language: str) -> str:
    """The one whose decimal mark and dates are used."""
    from babel.localedata import exists

    return language if language != "en" and exists(language) else "en_GB"


def _decimal_mark(language: str) -> str:
    if language == "en":
        return "."
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(_locale(language))


@cache
def _bound(message: str) -> str:
    """No line breaks within "100 %" or "5 mm", nor before the number that ends a name."""
    return re.sub(r"(?<=\d) (?=%|mm\b)| (?=\{number\}$)", "\u00a0", message)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


class Printer:
    """Everything it returns is plain text."""

    def __init__(
        self, record: Mapping[str, Any], language: str = "en", units: str = "si", translation: Translation | None = None
    ) -> None:
        self.values: Mapping[str, Mapping[str, Any]] = record["values"]
        self.language, self.mark = language, _decimal_mark(language)
        self._record, self._units = record, US_UNITS if units == "us" else {}
        self._translation = translation or Translation(built_in(language))

    def say(self, message: str, /, **arguments: Any) -> str:
        text = _bound(self._translation.of(message))
        return re.sub(r"\{(\w+)\}", lambda match: str(arguments.get(match[1], match[0])), text) if arguments else text

    def show(self, item: Any) -> str:
        """A message, a reference to a value, an amount, or literal text."""
        match item:
            case Gap():
                return item.text
            case {"id": message}:
                return self.say(message, **{key: self.show(each) for key, each in item.get("args", {}).items()})
            case {"var": name}:
                return self.value(name)
            case {"value": bool() | str() as word}:
                return self.show(word)
            case {"value": number, "unit": unit}:
                return self.quantity(number, unit)
            case bool():
                return self.say(_("yes") if item else _("no"))
            case float() | int():
                return format_quantity(item, "", EXACT_DIGITS, self.mark)
            case list():
                return ", ".join(map(self.show, item))
        return "–" if item is None else str(item)

    def unit(self, declared: str) -> str:
        return self._units.get(declared, declared)

    def unit_text(self, declared: str) -> str:
        return self.worded(pretty(self.unit(declared)))

    def worded(self, units: str) -> str:
        """The one unit that is a word and no symbol, in the document's language."""
        return units.replace("rpm", self.say(_("rpm")))

    def shown(self, number: float, declared: str) -> tuple[float, str]:
        return convert(number, declared, self.unit(declared)), self.unit(declared)

    def scaled(self, number: float, declared: str, beside: float = 0) -> tuple[float, str]:
        """As `shown`, but in kN if it is large, or if the one `beside` it is."""
        number, shown_in = self.shown(number, declared)
        if shown_in in _THOUSANDS and max(abs(number), abs(beside)) >= LARGE:
            return float(f"{number / 1000:.14g}"), _THOUSANDS[shown_in]
        return number, shown_in

    def largest(self, cells: Iterable[Mapping[str, Any]]) -> dict[str, float]:
        """The largest amount in each unit, so that a table or a line has all its forces in one."""
        largest: dict[str, float] = {}
        for amount in (self.values[cell["var"]] if "var" in cell else cell for cell in cells):
            if isinstance(amount.get("value"), int | float):
                largest[amount["unit"]] = max(largest.get(amount["unit"], 0), abs(amount["value"]))
        return largest

    def quantity(self, number: float, declared: str, digits: int = DIGITS, beside: float = 0) -> str:
        if isinstance(number, Gap):
            return number.text
        return self.worded(format_quantity(*self.scaled(number, declared, beside), digits, self.mark))

    def digits(self, name: str) -> int:
        """A value that someone typed or tabulated is printed whole, if it is short."""
        entry = self.values[name]
        number = self.shown(entry["value"], entry["unit"])[0]
        if isinstance(entry["value"], int) or (
            entry["origin"] != "derived" and rounded(number, EXACT_DIGITS) == number
        ):
            return EXACT_DIGITS
        return int(entry.get("digits", DIGITS))

    def value(self, name: str, beside: float = 0) -> str:
        entry = self.values[name]
        if "label" in entry:
            return self.show(entry["label"])
        if isinstance(entry["value"], str | bool):
            return self.say(str(entry["value"])) if name == "material.name" else self.show(entry["value"])
        return self.quantity(entry["value"], entry["unit"], self.digits(name), beside)

    def meaning(self, name: str) -> str:
        return self.show(self.values[name]["meaning"])

    def short(self, message: Mapping[str, Any]) -> str:
        """A meaning or a title without the part that it belongs to."""
        arguments = message.get("args", {})
        if "where" in arguments:
            return self.show(arguments["meaning"])
        return (
            self.short(arguments["meaning"]) if "part" in arguments and "meaning" in arguments else self.show(message)
        )

    def rating(self, name: str, in_full: bool = False) -> str:
        meaning = self.meaning(name) if in_full else self.short(self.values[name]["meaning"])
        return self.say(_("{name}: {value}"), name=meaning, value=self.value(name))

    def abreast(self, parts: Sequence[Mapping[str, Any]]) -> list[list[str]]:
        """The `values` of several parts as rows: a meaning, and then the value of each part that has one."""
        rows: dict[tuple[str, int], list[str]] = {}
        for column, part in enumerate(parts, 1):
            meanings = [self.short(self.values[each["var"]]["meaning"]) for each in part["values"]]
            for at, (meaning, each) in enumerate(zip(meanings, part["values"], strict=True)):
                row = rows.setdefault((meaning, meanings[:at].count(meaning)), [meaning, *[""] * len(parts)])
                row[column] = self.value(each["var"])
        return list(rows.values())

    def origin(self, name: str) -> str:
        if letter := self.values[name].get("revision"):
            return self.say(AS_IN_REVISION, letter=letter)
        return self.say(ORIGINS[self.values[name]["origin"]])

    def status(self, component: Mapping[str, Any]) -> str:
        return self.say(STATUSES[component["status"]])

    def catalogue(self, component: Mapping[str, Any]) -> str:
        """The key of the source whose table lists a part, which tells a buyer whose designation it is."""
        if not (name := (component["designation"] or {}).get("var")):
            return ""
        steps = (each for each in self._record["steps"] if each.get("name") == name)
        step: Mapping[str, Any] = next((each for each in steps if each["kind"] in ("selection", "rating")), {})
        return str(self._record["tables"][step["table"]]["source"] if "table" in step else step.get("source", ""))

    def percent(self, share: float) -> str:
        """A utilisation. One just beyond the limit never rounds down to it."""
        if share > 9.99:  # as where a belt is slack, and there is nothing to divide by
            return f">\u00a0{format_quantity(999, '%', 3, self.mark)}"
        digits = next((each for each in range(3, 8) if share <= 1 + 1e-9 or rounded(100 * share, each) > 100), 8)
        return format_quantity(
            round(100 * share, digits - 3 if share > 1 else 0) if share >= 0.01 else rounded(100 * share, 1),
            "%",
            digits + 2,
            self.mark,
        )

    def date(self, typed: str) -> str:
        """An ISO date in the document's language. Anything else is printed as typed."""
        from babel.dates import format_date

        try:
            day = datetime.date.fromisoformat(typed) if re.fullmatch(r"\d{4}-\d\d-\d\d", typed) else None
        except ValueError:
            day = None
        return format_date(day, "long", locale=_locale(self.language)) if day else typed

    def verdict(self) -> str:
        failed, open_items = (
            sum(not check["passed"] for check in self._record["checks"]),
            len(self._record["open_items"]),
        )
        items = self.say(
            {0: _("no open items"), 1: _("1 open item")}.get(open_items, _("{count} open items")), count=open_items
        )
        if "unknown" in self._record.get("about", {}):
            return self._of_existing(failed, items)
        if not self._record["checks"]:
            return self.say(_("This calculation makes no check, and has {items}."), items=items)
        if not failed:
            return self.say(_("The design passes, with {items}."), items=items)
        message = (
            _("The design fails 1 check, with {items}.")
            if failed == 1
            else _("The design fails {count} checks, with {items}.")
        )
        return self.say(message, count=failed, items=items)

    def _of_existing(self, failed: int, items: str) -> str:
        unknown = len(self._record["about"]["unknown"])
        if failed:
            message = (
                _("The existing conveyor fails 1 check, with {items}.")
                if failed == 1
                else _("The existing conveyor fails {count} checks, with {items}.")
            )
        elif unknown:
            message = _("No check of the known parts fails, with {items}.")
        else:
            message = _("The existing conveyor passes, with {items}.")
        rest = {0: "", 1: _("1 part is unknown or partly known.")}.get(
            unknown, _("{count} parts are unknown or partly known.")
        )
        return f"{self.say(message, count=failed, items=items)} {rest and self.say(rest, count=unknown)}".strip()
