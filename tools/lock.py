"""Write requirements.lock and environment.yml from the dependencies in pyproject.toml."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINDER_PYTHON = "3.12"


def declared(*extras: str) -> list[str]:
    """The package's requirements, with those of the named extras."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = project["optional-dependencies"]
    return [*project["dependencies"], *(each for extra in extras for each in optional[extra])]


def environment() -> str:
    """The text of environment.yml. It names what a reader needs, and the lock pins each version."""
    names = sorted(re.split(r"[^\w.-]", each)[0] for each in declared("notebooks"))
    listed = "".join(f"      - {name}\n" for name in names)
    return f"""\
# For Binder and conda. Written by `make lock` from pyproject.toml: do not edit.
name: tradecredit
channels:
  - conda-forge
dependencies:
  - python={BINDER_PYTHON}
  - pip
  - pip:
      - -c requirements.lock
      - -e .
{listed}"""


def main() -> None:
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--all-extras"]
    command += ["--universal", "--python-version=3.11", "--no-header", "--no-annotate", "--quiet"]
    subprocess.run(
        [*command, "--output-file=requirements.lock", *sys.argv[1:]], cwd=ROOT, check=True
    )
    (ROOT / "environment.yml").write_text(environment(), encoding="utf-8")


if __name__ == "__main__":
    main()
