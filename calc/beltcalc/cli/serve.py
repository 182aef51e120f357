"""The command that opens the workbench."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from beltcalc.cli.options import Trust
from beltcalc.cli.terminal import say
from beltcalc.project.files import PARAMETERS

NEW_FOLDER = "conveyor"


def serve(
    folder: Annotated[
        Path | None,
        Argument(metavar="[DIR]", help=f"A project, or a new folder; else this one, or `{NEW_FOLDER}` within it."),
    ] = None,
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="0 for any free one.")] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    trust: Trust = False,
) -> None:
    """Design in the browser, until Ctrl-C."""
    import gc
    import threading
    import webbrowser
    from contextlib import suppress

    from beltcalc.project.starter import create, is_new
    from beltcalc.workbench.server import Server

    if folder is None:
        folder = Path() if Path(PARAMETERS).exists() or is_new(Path()) else Path(NEW_FOLDER)
    folder = folder.parent if folder.name == PARAMETERS else folder
    if is_new(folder):
        say(f"Wrote {', '.join(create(folder))} in {folder}")
    with suppress(KeyboardInterrupt), Server(folder, port, trust=trust) as server:
        say(f"The workbench of {folder.resolve()} is open until Ctrl-C, at")
        say(server.address, "bold")
        if not no_browser:  # some browsers' commands return only when they are closed
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.builder.warm_up()
        gc.freeze()  # or an edit would now and then wait while all that was imported is looked through
        server.run()
