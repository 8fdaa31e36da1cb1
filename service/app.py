"""The Flask application."""

from flask import Flask

from ellipsolve.service import page
from ellipsolve.service.api import (
    access,
    account,
    batches,
    check,
    errors,
    events,
    exports,
    jobs,
    status,
    tracing,
)
from ellipsolve.service.api.context import Context, attach


def create_app(context: Context) -> Flask:
    app = Flask(__name__, static_folder=None)
    # No redirects: they make clients send a body again, or drop it.
    app.url_map.strict_slashes = False
    app.url_map.merge_slashes = False
    attach(app, context)
    tracing.trace(app)
    access.guard(app)
    errors.report_as_problems(app)
    for module in (jobs, events, exports, batches, check, account, status, page):
        app.register_blueprint(module.routes)
    return app
