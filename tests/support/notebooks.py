"""Notebooks for the tests, written cell by cell."""

import json
import re
from html import unescape

from beltcalc import resources

PARAMETERS = 'results_file = "results.json"'


def code(source, *tags):
    cell = {"cell_type": "code", "metadata": {"tags": list(tags)}, "source": source.strip("\n")}
    return cell | {"outputs": [], "execution_count": None}


def markdown(source, *tags, **more):
    return {"cell_type": "markdown", "metadata": {"tags": list(tags)}, "source": source.strip("\n"), **more}


def notebook(*cells):
    cells = [cell | {"id": f"c{number}"} for number, cell in enumerate(cells)]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5})


def extended(content=None, **after):
    """The conveyor's notebook, with cells after the stages that are named, or after `start` or `finish`."""
    cells = []
    for cell in json.loads(content or resources.NOTEBOOK.read_bytes())["cells"]:
        source = "".join(cell["source"]) if cell["cell_type"] == "code" else ""
        stage = re.match(r'calculation\.stage\(\s*"(\w+)"|calculation\.(finish)', source)
        name = (stage[1] or stage[2]) if stage else "start" if source.startswith("calculation =") else ""
        cells += [cell, *after.pop(name, ())]
    assert not after
    return notebook(*cells)


def folder_with(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def body_of(folder):
    """The web page of a build, from its first chapter on."""
    return (folder / "build/dossier.html").read_text("utf-8").partition('id="division:body"')[2]


def words_of(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())


def in_order(text, *pieces):
    at = 0
    for piece in pieces:
        assert piece in text[at:], f"{piece!r} is not after {text[max(at - 60, 0) : at + 30]!r}"
        at = text.index(piece, at) + len(piece)


# A calculation as engineers write it without beltcalc.
HOIST = [
    markdown("""
# Hoist for the maintenance bay

The hoist lifts a gear unit off its base. The rope is sized after the usual practice [@course, ch. 4].
"""),
    code("""
import handcalcs.render
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pint
import sympy
from math import pi, sqrt

u = pint.UnitRegistry()
"""),
    markdown(r"""
## Rope

The load hangs on $n = 2$ falls.<br>Its force is in @eq-rope, and @tbl-ropes lists the ropes in stock.
"""),
    code("""
%%render params
m_load = 1800 # kg
g = 9.81
n_falls = 2
eta = 0.97
"""),
    code("""
#| label: eq-rope
%%render
F_rope = m_load * g / (n_falls * eta) # in N
F_break = 5 * F_rope
d_min = sqrt(4 * F_break / (pi * 0.45 * 1770)) # in mm
"""),
    code("""
%%render
if d_min < 8: d_rope = 8
elif d_min < 10: d_rope = 10
else: d_rope = 12
"""),
    code('round((F_rope * u.N * 0.12 * u.m / u.s).to("kW"), 2)'),
    code("""
#| label: tbl-ropes
#| tbl-cap: Ropes in stock, with $F_b$ from the fill factor
ropes = pd.DataFrame({"Diameter (mm)": [8, 10, 12], "Core": ["fibre", "steel", "steel <IWRC>"]})
ropes["Breaking force (kN)"] = (0.45 * 1770 * pi * ropes["Diameter (mm)"] ** 2 / 4000).round(1)
ropes
"""),
    markdown("""
## Beam

The runway beam bends most with the trolley at midspan, as @fig-moment shows.

### Bending moment
"""),
    code("""
x, F, L = sympy.symbols("x F L", positive=True)
sympy.Eq(sympy.Function("M")(x), sympy.factor(F * x * (L - x) / L))
"""),
    code("""
#| label: fig-moment
#| fig-cap: "Bending moment under the trolley"
place = np.linspace(0, 6, 61)
plt.figure(figsize=(6, 2.6))
plt.plot(place, m_load * g * place * (6 - place) / 6 / 1000)
plt.xlabel("Place of the trolley (m)")
plt.ylabel("Moment (kN m)")
"""),
    code('print(f"Maximum moment: {m_load * g * 6 / 4 / 1000:.1f} kN m")\nprint("  at 3.0 m")'),
    code('ropes.groupby(["Core", "Diameter (mm)"]).agg(["min", "max"])'),
    code('print("A first try")', "remove-cell"),
    code('#| include: false\nprint("A second try")'),
    markdown("A note to myself", "remove-cell"),
]
BIBLIOGRAPHY = "@misc{course, title = {Notes on lifting gear}, author = {{The department}}, year = {2020}}"
