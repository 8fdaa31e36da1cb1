"""The page at `/` and the API reference at `/docs`. Neither needs a key."""

from flask import Blueprint, Response, render_template

from ellipsolve.service.page.reference import reference

routes = Blueprint("page", __name__, static_folder="static", template_folder="templates")

# Trusted Types with no policy make the browser refuse every way of turning text into markup.
_POLICY = "; ".join(
    (
        "default-src 'none'",
        *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
        *(f"{use} 'none'" for use in ("base-uri", "form-action", "frame-ancestors")),
        "require-trusted-types-for 'script'",
        "trusted-types 'none'",
    )
)


@routes.get("/")
def get_page() -> str:
    return render_template("index.html")


@routes.get("/docs")
def get_docs() -> str:
    return render_template("docs.html", reference=reference())


@routes.after_request
def _confine(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    return response
