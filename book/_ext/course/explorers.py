"""Put the live explorers into the pages, and ship the Python that they run."""

import hashlib
import re
import zipfile
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import tradecredit
from tradecredit.explorers import web

_PLACEHOLDER = re.compile(r'data-explorer-placeholder="(\w+)"')
_PACKAGE = Path(tradecredit.__file__).parent
_NOT_FOR_THE_BROWSER = {"plots"}


class ExplorerDirective(SphinxDirective):
    """``{explorer} NAME`` shows an explorer on a page that is not a notebook."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return [
            nodes.raw("", f'<div data-explorer-placeholder="{self.arguments[0]}">', format="html")
        ]


def _sources() -> dict[str, bytes]:
    files = {path.relative_to(_PACKAGE): path for path in sorted(_PACKAGE.rglob("*.py"))}
    return {
        f"tradecredit/{name.as_posix()}": path.read_bytes()
        for name, path in files.items()
        if name.parts[0] not in _NOT_FOR_THE_BROWSER
    }


def _write_assets(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    (static / "explorer.css").write_text(web.stylesheet(), encoding="utf-8")
    with zipfile.ZipFile(static / "tradecredit.zip", "w") as archive:
        for name, source in _sources().items():
            archive.writestr(zipfile.ZipInfo(name), source, zipfile.ZIP_DEFLATED)


def _fill_placeholders(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for raw in list(doctree.findall(nodes.raw)):
        if found := _PLACEHOLDER.search(raw.astext()):
            live = nodes.raw("", web.markup(found[1]), format="html")
            cell = raw.parent
            while cell is not None and "cell" not in cell["classes"]:
                cell = cell.parent
            if cell is None:
                raw.parent.replace(raw, live)
            else:  # out of the cell's own box, which would clip and pad it
                raw.parent.parent.remove(raw.parent)
                cell.parent.insert(cell.parent.index(cell) + 1, live)


def _load_where_needed(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    if 'data-explorer="' in context.get("body", ""):
        # The version keeps a browser from pairing a new page with Python that it has cached.
        version = hashlib.sha256(b"".join(_sources().values())).hexdigest()[:12]
        app.add_css_file("explorer.css")
        app.add_js_file("explorer.js", 500, "defer", **{"data-version": version})


def setup(app: Sphinx) -> None:
    app.add_directive("explorer", ExplorerDirective)
    app.connect("builder-inited", _write_assets)
    app.connect("doctree-resolved", _fill_placeholders)
    app.connect("html-page-context", _load_where_needed)
