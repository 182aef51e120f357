"""Reading a unit as people write it. The unit that a value must have settles what a doubtful spelling means."""

import math
import re
from itertools import product

from beltcalc.errors import InputError, Said, shorten
from beltcalc.sheet.units import Unit, pretty, product_of, unit

# pint's name, then the spellings that mean it. Only these reach pint, which would read kNm as a textile unit.
_SPELLINGS = """
um um micron microns; mm mm millimetre millimetres millimeter millimeters; cm cm; dm dm; km km
m m metre metres meter meters mètre mètres mtr; in in inch inches "; ft ft foot feet '; yd yd yard yards; thou thou mil
g g; kg kg kgs kilo kilos kilogram kilograms; t t tonne tonnes mt; lb lb lbs lbm pound pounds; short_ton st short_ton
s s sec secs second seconds; min min mn minute minutes; h h hr hrs hour hours heure heures; day d day days
year year years; N N newton newtons; mN mN; daN daN; kN kN; MN MN; kgf kgf kp; lbf lbf lb lbs pound pounds; kip kip kips
W W watt watts; mW mW; kW kW kilowatt kilowatts; MW MW; hp hp; metric_horsepower PS CV ch
Pa Pa; kPa kPa; MPa MPa; GPa GPa; bar bar; psi psi; ksi ksi; L L litre litres liter liters
N*m Nm; daN*m daNm; kN*m kNm; N*mm Nmm; kgf*m kpm kgfm; kg*m^2 kgm2; ft/min fpm; km/h kph kmh; m/s mps
t/h mtph; short_ton/h stph; lb/ft^3 pcf; lbf/in piw; J J; kJ kJ; MJ MJ; kWh kWh; K K; V V; kV kV; A A; ohm ohm Ω; Hz Hz
ft^3/min cfm; ft^3/h cfh
um мкм; mm мм; cm см; dm дм; m м; km км; g г; kg кг; t т; s с сек; min мин; h ч час; L л; N Н; kN кН; kgf кгс
W Вт; kW кВт; MW МВт; Pa Па; kPa кПа; MPa МПа; GPa ГПа; N*m Нм; kN*m кНм; V В; kV кВ; Hz Гц
"""
_UNITS: dict[str, list[str]] = {}
for _entry in re.split("[;\n]", _SPELLINGS.strip()):
    _name, *_words = _entry.split()
    for _word in _words:
        _UNITS.setdefault(_word, []).append(_name)

_PER_MINUTE = r"rpm|(1|tr|trs|t|r|u|rev|revs|tours?|ot|об)? ?/ ?(min|mn|minute|мин)|(min|мин) ?\^?\(?-1\)?"
# Units that no dimension tells apart, each with its own spellings: a pattern, and the unit that it means.
_SPECIAL: dict[str, dict[str, Unit | str]] = {
    "rpm": {_PER_MINUTE: "rpm", r"rad ?/ ?s(ec)?": Unit(1 / math.tau, 0), r"(1|tr|r|rev) ?/ ?s|rps": Unit(1, 0)},
    "degC": {r"(°|deg(rees?)?)? ?[cс](elsius)?": "degC", r"(°|deg(rees?)?)? ?f(ahrenheit)?": "degF", "k(elvin)?": "K"},
    "deg": {"°|degs?|degrees?|degrés?|град\\.?": "deg", "rad|radians?": "rad", "mrad": "mrad"},
    "%": {"%|percent|per cent": "%", "‰": Unit(0.001, 0)},
    "": {"-?": "", "%|percent|per cent": "%"},
}
_SPECIAL |= {"rad": _SPECIAL["deg"], "degF": _SPECIAL["degC"]}
_SPECIAL["rad/s"] = {
    _PER_MINUTE: Unit(math.tau / 60, 0),
    r"rad ?/ ?s(ec)?": Unit(1, 0),
    "rps|rev ?/ ?s": Unit(math.tau, 0),
}
_SPECIAL["delta_degC"] = _SPECIAL["delta_degF"] = {
    f"(delta_|δ ?)?({pattern})": Unit(5 / 9 if meant == "degF" else 1, 0) for pattern, meant in _SPECIAL["degC"].items()
}

_KINDS = {
    "m": Said("a length"),
    "m^2": Said("an area"),
    "m/s": Said("a speed"),
    "kg": Said("a mass"),
    "kg/m": Said("a mass per length"),
    "kg/m^3": Said("a density"),
    "m^3/h": Said("a volume per time"),
    "t/h": Said("a mass per time"),
    "N": Said("a force"),
    "N/m": Said("a force per length"),
    "N*m": Said("a torque"),
    "W": Said("a power"),
    "Pa": Said("a stress"),
    "h": Said("a time"),
}
_SPECIAL_KINDS = {
    "rpm": Said("a shaft speed"),
    "degC": Said("a temperature"),
    "deg": Said("an angle"),
    "rad": Said("an angle"),
    "%": Said("a percentage"),
    "": Said("a plain number"),
}


def kind_of(target: str) -> str:
    if target in _SPECIAL_KINDS:
        return _SPECIAL_KINDS[target]
    same = (kind for name, kind in _KINDS.items() if unit(name).dimension == unit(target).dimension)
    return next(same, Said("a value in {unit}", unit=pretty(target)))


def read_unit(text: str, target: str, typed: str) -> Unit:
    """The unit that the tidied `text` means, for a value that must be in `target`. `typed` is quoted in errors."""
    if text == target:
        return unit(target)
    if target in _SPECIAL:
        found = [meant for pattern, meant in _SPECIAL[target].items() if re.fullmatch(pattern, text, re.IGNORECASE)]
        fitting = [unit(each) if isinstance(each, str) else each for each in found]
    else:
        if (
            re.search(r"(?<!short )(?<!short_)(?<!metric )\btons?\b|\btph\b", text, re.IGNORECASE)
            and "short" not in text.lower()
        ):
            raise InputError(
                Said(
                    "{value}: tonnes (write t, t/h) or short tons (write st, stph)? They differ by 10 %",
                    value=shorten(typed),
                )
            )
        fitting = [each for each in _readings(text, target) if each.dimension == unit(target).dimension]
    if not fitting:
        example = Said(", in {unit} for example", unit=pretty(target)) if target else Said(", with no unit")
        if text and not is_unit(text):
            wording = Said(
                "{value} has the unit {unit}, which is not known: {kind} is needed{example}",
                value=shorten(typed),
                unit=shorten(text),
                kind=kind_of(target),
                example=example,
            )
            raise InputError(wording)
        raise InputError(
            Said(
                "{value} does not fit: {kind} is needed{example}",
                value=shorten(typed),
                kind=kind_of(target),
                example=example,
            )
        )
    if any(not math.isclose(each.factor, fitting[0].factor) for each in fitting):
        raise InputError(
            Said(
                "{value} could mean more than one unit: mind the capitals, or use {unit}",
                value=shorten(typed),
                unit=pretty(target),
            )
        )
    return fitting[0]


def is_unit(text: str) -> bool:
    """Whether the tidied `text` is a unit of anything."""
    special = (pattern for spellings in _SPECIAL.values() for pattern in spellings)
    return any(re.fullmatch(each, text, re.IGNORECASE) for each in (*special, "tph|tons?( ?/ ?hr?)?")) or bool(
        _readings(text, "")
    )


def _readings(text: str, target: str) -> list[Unit]:
    text = re.sub(r"\bshort tons?\b", "st", re.sub(r"\bmetric tons?\b", "t", text, flags=re.I), flags=re.I)
    text = re.sub(r"^√(\w+)$", r"\1^0.5", re.sub(r" per ", "/", text.replace("**", "^").rstrip("."), flags=re.I))
    text = re.sub(
        r"\b(cu|sq)(?:bic )?\.? ?([a-z]+)",
        lambda match: match[2] + ("^3" if match[1].lower() == "cu" else "^2"),
        text,
        flags=re.I,
    )
    own = set(re.findall(r"[A-Za-z_]+", target))
    factors: list[list[tuple[str, float]]] = []
    for index, part in enumerate(re.sub("[()]", " ", text).split("/")):
        words = [word for word in re.split(r"[ *·⋅×]|[.-](?![0-9])", part) if word]
        if not words and index:
            return []
        for word in words:
            match = re.fullmatch(r"([^0-9^-]+)(?:\^?(-?[1-4]|0\.5))?", word)
            if word in _UNITS or not match:
                name, power = word, 1.0
            else:
                name, power = match[1], float(match[2] or 1)
            known = _UNITS.get(name) or ([name] if name in own else [])
            known = known or [
                each for spelt, names in _UNITS.items() if spelt.lower() == name.lower() for each in names
            ]
            if not (name == "1" and not index):
                factors.append([(each, -power if index else power) for each in known])
    if not 0 < len(factors) <= 5:
        return []
    return [product_of(combination) for combination in product(*factors)]
