"""`./run test` runs lint, types and tests. `./run nox -s NAME` runs any other session."""

import sys
import tempfile
from pathlib import Path

import nox

nox.options.sessions = ["lint", "types", "tests"]
nox.options.default_venv_backend = "none"  # ./run has made the environment
ROOT = Path(__file__).parent


@nox.session
def lint(session: nox.Session) -> None:
    session.run("ruff", "check", ".")
    session.run("ruff", "format", "--check", ".")
    session.run("lint-imports", silent=True)


@nox.session
def types(session: nox.Session) -> None:
    session.run("mypy")


@nox.session
def tests(session: nox.Session) -> None:
    session.run("pytest", "-q", *(session.posargs or ["-n", "auto", "--maxprocesses", "4", "--dist", "loadgroup"]))


@nox.session
def mutants(session: nox.Session) -> None:
    """List the formulas that could be 10 % wrong with no test failing. Arguments pick them by file or name."""
    session.run("python", "tools/mutants.py", *session.posargs)


@nox.session
def generate(session: nox.Session) -> None:
    """Bring the translation files, the units' sizes, the printed names and the parameter reference up to date."""
    session.run("python", "tools/messages.py", *session.posargs)
    session.run("python", "tools/unit_sizes.py")
    session.run("python", "tools/released_names.py")
    session.run("python", "tools/parameter_reference.py")


@nox.session
def dossiers(session: nox.Session) -> None:
    """Build every example, and turn its pages into pictures to read. Needs poppler-utils."""
    projects = [Path("projects", name) for name in session.posargs] or sorted(Path("projects").iterdir())
    session.run("beltcalc", "build", "--trust", *map(str, projects), success_codes=[0, 1])
    for project in projects:
        pages = Path("build/pages", project.name)
        pages.mkdir(parents=True, exist_ok=True)
        session.run(
            "pdftoppm", "-r", "60", "-png", str(project / "build/dossier.pdf"), str(pages / "page"), external=True
        )


@nox.session
def word(session: nox.Session) -> None:
    """Build every example's Word file, and look for error marks and cut equations on LibreOffice's pages of it."""
    projects = [Path("projects", name) for name in session.posargs] or sorted(Path("projects").iterdir())
    session.run("beltcalc", "build", "--trust", "--format", "docx", *map(str, projects), success_codes=[0, 1])
    session.run("python", "-m", "support.word_pages", *map(str, projects), env={"PYTHONPATH": "tests"})


@nox.session(venv_backend="venv")
def bench(session: nox.Session) -> None:
    """Measure beltcalc beside papermill, handcalcs and LaTeX. This session's own environment holds the latter."""
    session.install("-r", "tools/requirements-bench.txt")
    session.run(sys.executable, "tools/bench.py", str(Path(session.bin, "python")), *session.posargs, external=True)


@nox.session(venv_backend="venv")
@nox.parametrize("origin", ["wheel", "git"])
def package(session: nox.Session, origin: str) -> None:
    """Install from a built wheel, or from the last commit by a git URL, and build outside the checkout."""
    with tempfile.TemporaryDirectory() as folder:
        source = f"git+{ROOT.as_uri()}"
        if origin == "wheel":
            session.run(sys.executable, "-m", "build", "--outdir", folder, str(ROOT), external=True, silent=True)
            source = str(next(Path(folder).glob("*.whl")))
        session.install(source)
        with session.chdir(folder):
            session.run("beltcalc", "new", "x")
            session.run("beltcalc", "build", "x", silent=True)
            session.run("beltcalc", "verify", "x/build/dossier.pdf")
