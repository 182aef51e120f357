"""Adds the Markdown cells of the conveyor's notebook to those that a dossier does not print. None is ever removed."""

import json

from beltcalc.dossier.cells.options import EXPLANATIONS, fingerprint
from beltcalc.resources import NOTEBOOK


def current() -> set[str]:
    cells = json.loads(NOTEBOOK.read_bytes())["cells"]
    return {fingerprint("".join(cell["source"])) for cell in cells if cell["cell_type"] == "markdown"}


if __name__ == "__main__":
    known = set(json.loads(EXPLANATIONS.read_bytes()))
    EXPLANATIONS.write_bytes(json.dumps(sorted(known | current()), indent=0).encode() + b"\n")
