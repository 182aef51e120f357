"""Takes whole top-level entries out of a brief, or puts one in, and leaves every other line as it is."""

import re
from collections.abc import Collection

from beltcalc.errors import InputError, Problem
from beltcalc.project.files import decode, encoding_of
from beltcalc.project.values.tree import normal_key, read_yaml


def _entries(content: bytes, file: str) -> dict[str, object]:
    problems: list[Problem] = []
    entries = read_yaml(content, file, problems).plain() if content.strip() else {}
    if problems:
        raise InputError(problems)
    return entries if isinstance(entries, dict) else {}


def rewritten(content: bytes, file: str, without: Collection[str], ending: str = "") -> bytes:
    """`ending` is added as YAML. Refused unless all the other entries read as before."""
    before, lines, is_dropped = _entries(content, file), [], False
    if not ending and not any(key.partition(".")[0] in without for key in before):
        return content
    encoding = encoding_of(content) if content else "utf-8"
    decode(content, file)  # which refuses what is no text
    for line in content.decode(encoding).splitlines(keepends=True):
        if key := re.match(r"""\ufeff?["']?(\w[\w .-]*?)["']?\s*:""", line):
            is_dropped = normal_key(key[1]).partition(".")[0] in without
        elif line.startswith("#") or not line.strip():
            lines.append(line)
            continue
        lines += [] if is_dropped else [line]
    text, end = "".join(lines), "\r\n" if b"\r" in content else "\n"
    text = text.rstrip("\r\n") + 2 * end + ending.replace("\n", end) if ending else text
    kept = {key: value for key, value in before.items() if key.partition(".")[0] not in without}
    try:
        if _entries(new := text.encode(encoding), file) == kept | _entries(ending.encode(), file):
            return new
    except (InputError, UnicodeEncodeError):
        pass
    message = f"cannot be changed safely: start each entry on a new line, or edit {', '.join(without)} yourself"
    raise InputError(Problem(message, file=file))
