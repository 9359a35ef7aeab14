"""The book's Sphinx extension. Each module does one job and has its own ``setup``."""

from sphinx.application import Sphinx

from . import explorers, notebooks, reference, repository, runtime


def setup(app: Sphinx) -> dict[str, bool]:
    for module in (runtime, explorers, notebooks, reference, repository):
        module.setup(app)
    return {"parallel_read_safe": True}
