"""nbval compares nothing in a cell that has never run, so a stripped notebook would pass."""

import pytest


def pytest_runtest_setup(item):
    cell = getattr(item, "cell", None)
    if cell is not None and cell.execution_count is None:
        pytest.fail("This cell has no stored output. Run `make notebooks`.", pytrace=False)
