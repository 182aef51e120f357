"""`run`, in a copy of the checkout whose Python and apt only note what they are asked to do."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start

ROOT = Path(__file__).parents[1]
FILES = (".gitattributes", "run", "run.cmd", "tools/start.py", "pyproject.toml", start.USE, start.DEVELOP)
NOTE = 'echo "${0##*/} $*" >> "$LOG"\n'
PROGRAMS = {
    ".venv/bin/python": f'[ "$1" = -IS ] && exec "{sys.executable}" "$@"\n{NOTE}'
    'case "$*" in $FAILS) exit 1;; *"-m beltcalc"*) printf "%s|" "$BELTCALC_COMMAND" "$@"; exit 2;; esac',
    "bin/apt-get": NOTE + 'case "$*" in $FAILS) exit 100;; esac',
    "bin/dpkg-query": "printf '%s:installed\\n' poppler-utils "
    + " ".join(start.PANGO)
    + "; echo chromium:config-files",
    "bin/id": 'echo "$WHO"',
    "bin/sudo": '[ "$WHO" = 1000 ] && shift && exec "$@"',
}


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path / "my tools"
    for name in (*FILES, *PROGRAMS):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if name in FILES:
            shutil.copy(ROOT / name, root / name)
        else:
            (root / name).write_text(f"#!/bin/sh\n{PROGRAMS[name]}\n")
            (root / name).chmod(0o755)
    return root


def run(root, *arguments, fails="nothing", who="0"):
    """How it ended, and what it asked for."""
    (log := root / "log").write_text("")
    variables = {"PATH": f"{root}/bin:{os.defpath}", "LOG": str(log), "FAILS": fails, "WHO": who}
    done = subprocess.run([root / "run", *arguments], cwd=root.parent, env=variables, capture_output=True, text=True)
    return done, log.read_text()


def test_the_set_up_happens_once_and_arguments_and_status_pass_through(checkout):
    done, asked = run(checkout, "check", "a b", "", "*")
    assert (done.returncode, done.stdout) == (2, "my tools/run|-P|-m|beltcalc|check|a b||*|")
    assert "pip install" in asked and "apt-get -qq" not in asked
    assert run(checkout, "schema")[1] == "python -P -m beltcalc schema\n"
    with (checkout / start.USE).open("a") as file:
        file.write("another==1\n")
    assert "pip install" in run(checkout, "schema")[1]


def test_a_set_up_that_fails_runs_nothing_and_is_tried_again(checkout):
    done, asked = run(checkout, "schema", fails="*pip?install*")
    assert done.returncode == 3 and "The set-up failed" in done.stderr and "-m beltcalc" not in asked
    assert "pip install" in run(checkout, "schema")[1]


@pytest.mark.parametrize(("fails", "status"), [("nothing", 0), ("*lint*", 1), ("*sessions?tests*", 1)])
def test_the_tests_fail_if_any_session_does(checkout, fails, status):
    done, asked = run(checkout, "test", "-k", "x", fails=fails)
    assert done.returncode == status and "--sessions lint types\n" in asked and "--sessions tests -- -k x\n" in asked


@pytest.mark.parametrize(("who", "may"), [("0", True), ("1000", True), ("1001", False)], ids=["root", "sudo", "user"])
def test_the_missing_readers_are_installed_before_the_tests_where_that_is_allowed(checkout, who, may):
    wanted = "install -y --no-install-recommends libreoffice-calc libreoffice-writer libreoffice-math chromium\n"
    for _first_and_later in range(2):
        done, asked = run(checkout, "test", who=who)
        assert done.returncode == 0 and (wanted in asked.partition("--sessions tests")[0]) == may
    assert run(checkout, "nox", "-l", who=who)[1] == "python -m nox -l\n"


def test_a_package_that_the_system_lacks_does_not_keep_the_others_out(checkout):
    done, asked = run(checkout, "test", fails="*chromium")
    assert done.returncode == 0 and "recommends libreoffice-math\n" in asked and "chromium could not be" in done.stderr


@pytest.mark.parametrize(
    ("installed", "chosen"),
    [({"python3": "3.9", "py -3.12": "3.12"}, "py -3.12"), ({"python3": "3.20", "py -3.11": "3.11"}, "py -3.11"),
     ({"python": "3.20"}, "python"), ({"python": "3.10"}, None)],
)  # fmt: skip
def test_a_python_that_has_wheels_is_preferred_and_an_old_one_is_refused(monkeypatch, installed, chosen):
    monkeypatch.setattr(start, "WINDOWS", True)
    monkeypatch.setattr(start, "answer", lambda *command: installed.get(" ".join(command[:-2])))
    if chosen:
        assert start.find_python() == chosen.split()
    else:
        with pytest.raises(SystemExit, match="3"):
            start.find_python()


@pytest.mark.parametrize(
    ("options", "systems", "is_taken"),
    [("'--enable-shared'", "3.11", True), ("'--enable-optimizations'", "3.11", False),
     ("'--enable-shared'", "3.9", False), ("'--enable-shared'", None, False)],
)  # fmt: skip
def test_the_distributions_python_is_preferred_only_to_one_that_is_not_optimised(
    monkeypatch, options, systems, is_taken
):
    def answer(python, _flag, code):
        return systems if python == "/usr/bin/python3" else options if "CONFIG_ARGS" in code else "3.12"

    monkeypatch.setattr(start, "sys", SimpleNamespace(platform="linux", executable="own"))
    monkeypatch.setattr(start, "answer", answer)
    assert start.find_python() == ["/usr/bin/python3" if is_taken else "own"]


def test_windows_waits_for_the_command_even_after_ctrl_c_and_gives_its_status():
    command = "kill -INT $PPID; sleep 0.1; exit 2"
    script = f"import start; start.WINDOWS = True; raise SystemExit(start.become('sh', '-c', {command!r}))"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT / "tools").returncode == 2


def test_a_clone_with_autocrlf_has_the_line_ends_that_each_shell_needs(checkout, tmp_path):
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=Author", "-c", "user.email=author@example.org"]
    for command in (["init"], ["add", *FILES], ["commit", "-m", "x"], ["clone", ".", tmp_path / "clone"]):
        subprocess.run([*git, *command], cwd=checkout, check=True, capture_output=True)
    ends = {name: set(re.findall(rb"\r?\n", (tmp_path / "clone" / name).read_bytes())) for name in FILES}
    assert ends == {name: {b"\r\n" if name == "run.cmd" else b"\n"} for name in FILES}


@pytest.mark.parametrize("system", ["linux x86_64", "win32 AMD64", "darwin x86_64", "darwin arm64"])
def test_the_pins_are_plain_versions_that_meet_what_the_project_asks_for(system):
    where = dict(zip(("sys_platform", "platform_machine"), system.split(), strict=True))

    def applying(lines):
        read = [Requirement(line) for line in lines if not line.startswith(("#", "-r "))]
        return {canonicalize_name(each.name): each for each in read if not each.marker or each.marker.evaluate(where)}

    pins = applying(line for name in (start.USE, start.DEVELOP) for line in (ROOT / name).read_text().splitlines())
    assert all(re.fullmatch(r"==[\w.]+", str(each.specifier)) for each in pins.values())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for name, wanted in applying(project["project"]["dependencies"] + project["dependency-groups"]["dev"]).items():
        assert str(pins[name].specifier).removeprefix("==") in wanted.specifier, name
