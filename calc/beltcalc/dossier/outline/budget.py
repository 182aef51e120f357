"""The budget and the yearly energy, as the dossier prints them where anything has a price."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from beltcalc.dossier.language import Printer
from beltcalc.dossier.writers.bill import Article, merged, totals
from beltcalc.sheet.text import _


class Budget(NamedTuple):
    rows: list[list[str]]  # part, quantity, unit price and amount; the last is the total
    sentences: list[str]


def money(printer: Printer, amount: float, decimals: int = 0) -> str:
    return f"{amount:,.{decimals}f}".replace(",", "\u202f").replace(".", printer.mark)


def count_of(printer: Printer, article: Article, quantity: float) -> str:
    amount = printer.shown(quantity, article.unit)[0] if article.unit else quantity
    return f"{money(printer, amount)}\u00a0{printer.unit_text(article.unit)}".strip()


def _row(printer: Printer, article: Article, price: float) -> list[str]:
    title, scale = printer.show(article.title), printer.shown(1, article.unit)[0] if article.unit else 1
    if article.status == "package":
        title = f"{title} ({'; '.join(map(printer.show, article.description))})"
    count = count_of(printer, article, article.to_pay)
    return [title, count, money(printer, price / scale, 2), money(printer, price * article.to_pay)]


def _of_energy(printer: Printer, energy: Mapping[str, Any]) -> list[str]:
    text = _(
        "At full load, {power} for {hours} hours a day and {days} days a year, the motors deliver {energy} kWh a year. "
        "Their own losses come on top of that."
    )
    figures = {name: printer.show(energy[name]) for name in ("power", "hours", "days")}
    sentences = [printer.say(text, energy=money(printer, energy["kwh"]), **figures)]
    if not energy["kwh"]:
        return [printer.say(_("At full load the belt needs no power, and nothing is credited for what it gives back."))]
    if energy["cost"] is not None:
        text = _("At {price} a kilowatt-hour, this energy costs {cost} a year.")
        sentences.append(printer.say(text, price=printer.show(energy["price"]), cost=money(printer, energy["cost"])))
    return sentences


def budget_of(record: Mapping[str, Any], printer: Printer) -> Budget | None:
    articles, energy = merged([("", record.get("bill", ()))]), record["about"].get("energy")
    rows = [_row(printer, each, each.price) for each in articles if each.price is not None]
    if not rows and not (energy and energy["cost"] is not None):
        return None
    sentences = []
    if rows:
        rows.append([printer.say(_("Total of the priced lines")), "", "", money(printer, totals(articles).price)])
        if unpriced := [each.article for each in articles if each.is_unpriced]:
            text = _("These have no price, and are not in the total: {parts}.")
            sentences.append(printer.say(text, parts="; ".join(dict.fromkeys(map(printer.show, unpriced)))))
        sentences.append(printer.say(_("Steelwork, chutes, guards, electrical work and erection are not included.")))
    return Budget(rows, sentences + (_of_energy(printer, energy) if energy else []))
