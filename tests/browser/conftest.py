import os

import pytest

from tools import browser as tool


def need(present, advice):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)


@pytest.fixture(scope="package")
def browser():
    need(
        tool.chromium_path(), "Install Chromium (`apt install chromium`) to run the browser tests."
    )
    with tool.chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def site():
    need((tool.SITE / "index.html").exists(), "Run `make book` first.")
    with tool.served() as address:
        yield address


@pytest.fixture
def new_page(browser):
    """Opens pages that record, in ``faults``, every error and every request to the outside."""
    contexts = []

    def open_page(width=1280, height=900, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(90_000)
        contexts.append(context)
        page = context.new_page()
        page.faults = []

        def refuse(route):
            page.faults.append(f"outside request: {route.request.url}")
            route.abort()

        context.route(lambda url: not url.startswith(("http://127.0.0.1:", "file:")), refuse)
        context.on(
            "response", lambda r: r.status >= 400 and page.faults.append(f"{r.status} {r.url}")
        )
        page.on("console", lambda m: m.type == "error" and page.faults.append(m.text))
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        return page

    yield open_page
    for context in contexts:
        context.close()
