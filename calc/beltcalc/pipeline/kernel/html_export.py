"""nbconvert makes `calculation.html` from the executed notebook."""

import hashlib
import html
import json
import re
from collections.abc import Collection
from functools import cache, partial
from typing import Any

import nbformat
from nbconvert import HTMLExporter

from beltcalc.dossier import EXPORT_TYPE, OWN_OUTPUT

_ATTACHED = re.compile(r"attachment:([^\s)\"'>]+)")
STYLE = """<meta http-equiv="Content-Security-Policy"
content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:">
<style>
body { max-width: 62rem; margin: auto !important; }
math[display="block"] { display: block; margin: 0.6em 2em; }
math[display="block"] > * { math-style: normal; }
mtd { padding: 0.2em 0; text-align: left; }
.jp-RenderedHTMLCommon table { margin-left: 2em !important; table-layout: auto !important; }
.jp-RenderedHTMLCommon td, .jp-RenderedHTMLCommon th { text-align: left !important; }
</style>"""


@cache
def _exporter() -> Any:
    return HTMLExporter(sanitize_html=True)  # type: ignore[no-untyped-call]


def _found(attachments: Collection[str], link: re.Match[str]) -> str:
    """nbconvert fails on a pasted picture whose name has a space, or which is gone."""
    return link[0] if link[1] in attachments and "%" not in link[1] else "data:,"


def export(notebook: bytes) -> bytes:
    node = nbformat.from_dict(json.loads(notebook))  # type: ignore[no-untyped-call]
    # nbconvert parses the page that it has made, which is slow, so the sheet's displays go in afterwards.
    displays, mark = [], hashlib.sha256(notebook).hexdigest()
    for cell in node.cells:
        if cell.cell_type == "raw":
            cell.source = html.escape("".join(cell.source))
        if cell.cell_type == "markdown":
            cell.source = _ATTACHED.sub(partial(_found, cell.get("attachments", {})), "".join(cell.source))
        for output in cell.get("outputs", ()):
            if EXPORT_TYPE in output.get("data", {}) and OWN_OUTPUT in output.get("metadata", {}):
                displays.append("".join(output.data[EXPORT_TYPE]))
                output.data = nbformat.from_dict({"text/html": f"{mark}:{len(displays) - 1};"})  # type: ignore[no-untyped-call]
    page, _resources = _exporter().from_notebook_node(node, {"metadata": {"name": "Calculation"}})
    head, _end, body = str(page).partition("</head>")
    body = re.sub(rf"{mark}:(\d+);", lambda match: displays[int(match[1])], body)
    # The template loads its scripts from the network, and an archive must open without one.
    return (re.sub(r"<script\b.*?</script>", "", head, flags=re.DOTALL) + STYLE + "</head>" + body).encode()
