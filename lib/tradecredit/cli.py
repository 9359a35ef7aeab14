"""The ``tradecredit`` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from .core.parameters import ParameterError


def _say(text: str) -> None:
    """Print, even to a terminal or a pipe whose encoding lacks some of the characters."""
    encoding = sys.stdout.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.replace("Δ", "D").encode(encoding, "replace").decode(encoding)
    print(text, flush=True)


def _tables(arguments: argparse.Namespace) -> None:
    from .papers import all_papers, paper

    papers = [paper(arguments.paper)] if arguments.paper else all_papers().values()
    _say("\n\n\n".join(map(repr, papers)))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tradecredit", description="How much to order, and when to pay, under trade credit."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    tables = commands.add_parser("tables", help="the papers' tables, printed beside computed")
    tables.add_argument(
        "paper",
        nargs="?",
        metavar="PAPER",
        help="a chapter (cash_discount) or its authors (huang); all papers if left out",
    )
    tables.set_defaults(run=_tables)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except ParameterError as error:
        print(f"tradecredit: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, `head` for one, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
