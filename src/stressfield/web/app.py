"""The application: its steps, its templates, and its plain messages."""

import mimetypes
from collections.abc import Iterable
from pathlib import Path
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, g, render_template, request, send_from_directory
from jinja2 import FileSystemLoader
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from stressfield.errors import JobError
from stressfield.reporting.catalogue import worded_for
from stressfield.reporting.formats.html import FILTERS, TEMPLATES
from stressfield.units.display import count_of
from stressfield.web import calibrate, confirm, jack, opening, review, signing
from stressfield.web.guards import guard
from stressfield.web.uploads import MOST_BYTES
from stressfield.web.workspace import Workspace

_SHARED = ("outline.css", "tables.js")


class _App(Flask):
    """In every request, advice points to the browser's controls."""

    def wsgi_app(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with worded_for(the_browser=True):
            return super().wsgi_app(environ, start_response)


def create_app(workspace: Workspace, token: str, port: int) -> Flask:
    # Windows' registry may call these plain text, which a browser then refuses to use.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app = _App(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_MEMORY_SIZE=10_000_000, MAX_FORM_PARTS=20_000)
    app.jinja_env.loader = FileSystemLoader([Path(__file__).parent / "templates", TEMPLATES])
    app.jinja_env.filters.update(
        FILTERS,
        count_of=count_of,
        as_member=lambda name: (f"member:{name}", f"those of {name}"),
    )
    app.jinja_env.trim_blocks = True
    guard(app, token, port)

    @app.before_request
    def open_job() -> None:
        g.workspace = workspace
        if key := (request.view_args or {}).pop("key", None):
            g.job = workspace.find(key)

    @app.url_defaults
    def stay_in_the_job(endpoint: str, values: dict[str, object]) -> None:
        if "job" in g and app.url_map.is_endpoint_expecting(endpoint, "key"):
            values.setdefault("key", g.job.key)

    @app.get(f"/shared/<any({','.join(map(repr, _SHARED))}):name>")
    def shared(name: str) -> Response:
        return send_from_directory(TEMPLATES, name)

    @app.errorhandler(JobError)
    def cannot_run(error: JobError) -> tuple[str, int]:
        return render_template("message.html", problems=error.problems), 409 if request.method == "POST" else 200

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> tuple[str, int]:
        too_large = (
            f"The files are too large, and nothing was added. Up to {MOST_BYTES / 1e6:.0f} MB can be added at a time."
        )
        problem = too_large if isinstance(error, RequestEntityTooLarge) else error.description
        return render_template("message.html", problems=[problem], bare=error.code == 403), error.code or 500

    app.register_blueprint(opening.pages)
    for step in (confirm, review, jack, calibrate, signing):
        app.register_blueprint(step.pages, url_prefix="/job/<key>")
    return app
