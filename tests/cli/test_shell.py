"""Arguments and hints under the shells of Windows, which are simulated, and of the other systems."""

import re
import shlex
from types import SimpleNamespace

import pytest

from beltcalc.cli import shell


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform="win32"))


@pytest.mark.parametrize(
    ("argument", "typed"),
    [
        (r"C:\Users\Zoé\cv-1", r"C:\Users\Zoé\cv-1"),
        (r"My Documents\cv 1", r'"My Documents\cv 1"'),
        ("R&D", '"R&D"'),
        ("belt.speed=1,5", '"belt.speed=1,5"'),  # a list, to PowerShell
        ("a b\\", '"a b\\\\"'),
        ('belt.width=36"', '"belt.width=36"""'),
    ],
)
def test_a_hint_is_quoted_as_windows_reads_it(windows, monkeypatch, argument, typed):
    monkeypatch.setenv("BELTCALC_COMMAND", r".\run")
    assert shell.command_line("build", argument) == rf".\run build {typed}"


def test_hints_name_the_command_as_it_was_started(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BELTCALC_COMMAND", "../my tools/run")
    hint = cli("new", folder := tmp_path / "it's new")[1].partition("then run: ")[2]
    assert shlex.split(hint) == ["../my tools/run", "build", str(folder)]
    monkeypatch.setenv("BELTCALC_COMMAND", "./run")
    assert "`./run new`" in cli("check", tmp_path)[1] and "`./run catalog NAME`" in cli("catalog")[1]
    assert re.search(r"Usage: \./run ", cli("--help")[1])
    monkeypatch.delenv("BELTCALC_COMMAND")
    assert "`beltcalc new`" in cli("check", tmp_path)[1]


def test_windows_gets_stars_and_the_home_folder_expanded_in_paths_only(windows, tmp_path, monkeypatch):
    for name in ("cv1", "cv2", "[old] cv3", "o cv4"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert shell.expanded(["build", "cv*", "[old]*", "none*"]) == ["build", "cv1", "cv2", "[old] cv3", "none*"]
    assert shell.expanded(["~/cv?", "--out", "~", "~x"]) == [
        f"{tmp_path}/cv1",
        f"{tmp_path}/cv2",
        "--out",
        str(tmp_path),
        "~x",
    ]
    assert shell.expanded(['.\\o cv4"']) == [".\\o cv4"]
    texts = ["--note", "*", "--set", 'belt.width=36"', '--set=belt.width=36"', "--vary", "~"]
    assert shell.expanded(texts) == texts


def test_another_shell_has_expanded_all_that_it_should():
    assert shell.expanded(["*", "~"]) == ["*", "~"]
