"""What the terminal says of a calculation, as plain text that can be stored with a build."""

from collections.abc import Mapping
from typing import Any

from beltcalc.dossier.language import Printer
from beltcalc.dossier.outline.changes import in_words, why_replaced
from beltcalc.record.accepted import ACCEPTED, STANDS


def report_of(record: Mapping[str, Any], units: str = "si") -> dict[str, Any]:
    printer = Printer(record, units=units)
    names = [each["var"] for each in record["about"].get("key_results", ())]
    names = names or [name for name, entry in record["values"].items() if entry["origin"] == "derived"][-12:]
    return {
        "passed": record["status"] == "pass",
        "verdict": printer.verdict(),
        "results": [[printer.meaning(name), printer.value(name), name] for name in names],
        "checks": [
            [
                printer.show(check["title"]),
                printer.percent(check["utilisation"]),
                check["utilisation"],
                check["passed"],
                check["name"],
            ]
            for check in record["checks"]
        ],
        "advice": [
            f"{check['name']}: {printer.show(check['advice'])}"
            for check in record["checks"]
            if not check["passed"] and "advice" in check
        ],
        "open_items": [f"{item['name']}: {printer.show(item['text'])}" for item in record["open_items"]],
        "replaced": [
            f"{part['name']}: {in_words(printer, part)} ({why_replaced(printer, part)})"
            for part in record.get("as_built", {}).get("replaced", ())
        ],
        "unknown": [
            f"{printer.show(part['title'])}: {', '.join(part['names'])}" for part in record["about"].get("unknown", ())
        ],
        "accepted": [
            f"{entry['item']}: by {entry['by']}, {entry['date']}"
            for entry in record.get(ACCEPTED, ())
            if entry["status"] == STANDS
        ],
        "revision": record.get("as_built", {}).get("revision", ""),
    }
