"""Adds to record/released_names.json every name that this version can print. Nothing is ever taken out of it."""

import ast
import gc
import json
import re
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from beltcalc import InputError, design
from beltcalc.catalog.library import index
from beltcalc.catalog.sources import SOURCES
from beltcalc.dossier.outline.grouping import GROUPS
from beltcalc.record.names import RELEASED, general
from beltcalc.resources import PACKAGE, TEMPLATES
from beltcalc.sheet import Variable
from support.briefs import CONVEYORS, VARIED, ordinary, varied
from support.kinds import PATHS, seeded

KINDS = {"chapter": "sec", "section": "sec", "figure": "fig", "table": "tbl", "check": "check"}


def printed_by(record: dict) -> set[str]:
    labels = {
        f"{KINDS[step['kind']]}:{step.get('id') or step['name']}" for step in record["steps"] if step["kind"] in KINDS
    }
    labels |= {f"tbl:{step['like']['id']}" for step in record["steps"] if "like" in step}
    return {*map(general, record["values"]), *labels}


def _in_designs() -> set[str]:
    records = [varied(name).to_dict() for name in (*CONVEYORS, *VARIED)]
    records += [design(seeded(kind, seed)).to_dict() for kind in PATHS for seed in range(12)]
    for seed in range(300):
        extras = [
            {},
            {"drive.wrap": "210 deg", "study.methods": True},
            {"drive.reducer": ("spur", "helical")[seed % 2]},
        ]
        try:
            records.append(design(ordinary(seed, undulating=seed % 4 > 0) | extras[seed % 3]).to_dict())
        except InputError:
            continue
    return set().union(*map(printed_by, records))


def _in_code() -> set[str]:
    """What only an unusual brief reaches."""
    names = {general(each.name) for each in gc.get_objects() if isinstance(each, Variable)}
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(ast.Attribute(attr=kind), [ast.Constant(str(name)), *_rest]) if kind in KINDS:
                    names.add(f"{KINDS[kind]}:{name}")
    for path in TEMPLATES.glob("*.html"):
        text = path.read_text("utf-8")
        names |= {f"sec:{name}" for name in re.findall(r'm\.(?:part|heading)\(\d, "([\w-]+)"', text)}
        names |= {f"tbl:{name}" for name in re.findall(r'(?:m\.frame|m\.table|\[|, )\("([\w-]+)", ', text)}
    return names | {f"sec:{name}" for name in GROUPS} | {f"tbl:{name}" for name in index()}


if __name__ == "__main__":
    released = json.loads(RELEASED.read_text("utf-8"))
    released["names"] = sorted({*released["names"], *_in_designs(), *_in_code()})
    released["sources"] |= {key: source.citation for key, source in SOURCES.items()}
    RELEASED.write_text(json.dumps(released, indent=0, ensure_ascii=False) + "\n", "utf-8")
