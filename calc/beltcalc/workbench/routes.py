"""The addresses of the workbench. What reads or calculates runs in a thread, so that no request waits for another."""

import re
from pathlib import Path
from urllib.parse import quote

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from beltcalc.dossier.fonts import fonts
from beltcalc.errors import InputError
from beltcalc.pipeline.build import OUTPUTS
from beltcalc.pipeline.job import is_drawing
from beltcalc.project.files import read_file
from beltcalc.project.revisions import LARGEST
from beltcalc.workbench.actions import Action, carry_out
from beltcalc.workbench.bench import Bench
from beltcalc.workbench.building.builder import Builder
from beltcalc.workbench.views.page import Page, Site, View
from beltcalc.workbench.views.rendering import render

PATIENCE = 0.25  # s that an answer waits for the design, before it says that this is still being calculated
BETWEEN_LOOKS = 0.5  # s, at the folder, while a page is open
LARGEST_REQUEST = 2**20
STATIC = Path(__file__).with_name("static")
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def application(bench: Bench, builder: Builder, token: str) -> Starlette:
    site = Site(bench, builder, token)

    def page_for(request: Request, patience: float = PATIENCE) -> Page:
        view = View.of(request.query_params, request.headers.get("accept-language", ""))
        return Page(site, bench.settled(patience), view)

    def whole(request: Request) -> Response:
        bench.look()
        return HTMLResponse(render("page.html", page_for(request)))

    def body(request: Request) -> Response:
        bench.look()
        return HTMLResponse(render("body.html", page_for(request, 0.05)))

    async def act(request: Request) -> Response:
        content = b""
        async for part in request.stream():
            if len(content := content + part) > LARGEST_REQUEST:
                raise HTTPException(413)
        try:
            action = Action.model_validate_json(content)
        except ValidationError:
            raise HTTPException(400) from None

        def answer() -> Response:
            carry_out(action, bench, builder)
            return HTMLResponse(render("body.html", page_for(request)))

        return await run_in_threadpool(answer)

    def version(request: Request) -> Response:
        """With `after`, it waits a little for a later one, so that a page hears of that at once."""
        state, after = bench.look(), request.query_params.get("after", "")
        if re.fullmatch("[0-9]{1,15}", after):
            state = bench.after(int(after), BETWEEN_LOOKS)
        return JSONResponse({"version": state.version, "warm": builder.is_warm})

    def options(request: Request) -> Response:
        typed = request.query_params.get("q", "")[:200]
        return HTMLResponse(render("options.html", page_for(request, 0), kind=request.path_params["kind"], typed=typed))

    def download(request: Request) -> Response:
        """Only what a build or a release writes. A project's templates may put anything in it, so it is never shown."""
        path = request.path_params["path"]
        place = re.fullmatch(r"(?:build|revisions/([A-Z]{1,2}))/(.+)", path)
        if place is None or not (place[2] in OUTPUTS or is_drawing(place[2])):
            raise HTTPException(404)
        try:
            content = read_file(bench.folder / path, bench.folder, LARGEST)
        except InputError:
            raise HTTPException(404) from None
        name = "-".join(filter(None, (bench.folder.resolve().name, place[1], path.rpartition("/")[2])))
        headers = {"Content-Disposition": f"attachment; filename*=utf-8''{quote(name, errors='replace')}"}
        return Response(content, headers=headers, media_type="application/octet-stream")

    def static(request: Request) -> Response:
        files = {path.name: path for path in (*STATIC.iterdir(), *(font.path for font in fonts()))}
        if (path := files.get(request.path_params["name"])) is None:
            raise HTTPException(404)
        if path.suffix in _STATIC_TYPES:
            return Response(path.read_bytes(), media_type=_STATIC_TYPES[path.suffix])
        return Response(path.read_bytes(), headers={"Cache-Control": "private, max-age=86400"}, media_type="font/ttf")

    def faces(request: Request) -> Response:
        return Response(render("fonts.css", page_for(request, 0), fonts=fonts()), media_type="text/css")

    return Starlette(
        routes=[
            Route("/", whole),
            Route("/body", body),
            Route("/act", act, methods=["POST"]),
            Route("/version", version),
            Route("/options/{kind}", options),
            Route("/file/{path:path}", download),
            Route("/static/{name}", static),
            Route("/fonts.css", faces),
        ]
    )
