"""The `headcorner` command. Exit status: 0 all is well, 1 something was found, 2 it could not run."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .arguments import build_parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Counts are exact, however long.
    sys.set_int_max_str_digits(0)
    try:
        status = _run(arguments)
        # The language server closes it.
        if not sys.stdout.closed:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (MemoryError, OSError) as error:
        print(f"headcorner: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    return status


def _run(arguments: Sequence[str] | None) -> int:
    parser = build_parser()
    options, rest = parser.parse_known_args(arguments)
    # argparse fills a list of positionals only once, but people put flags in the middle of it.
    listed = getattr(options, "sentences", getattr(options, "paths", None))
    if rest and (listed is None or any(each.startswith("-") and " " not in each for each in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if listed is not None:
        listed += rest
    from headcorner import GrammarError

    from .terminal import complain

    try:
        status: int = import_module(f"{__package__}.{options.command}").run(options)
    except GrammarError as error:
        complain(str(error))
        return 2
    return status
