"""Which files are grammars, and which are checked as part of another."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from headcorner_syntax import statements as s
from headcorner_syntax.decoding import UnreadableError
from headcorner_syntax.notations import notation_of

from .files import Files, beside, gather, identity

_NOT_PROJECT_FOLDERS = {"node_modules", "__pycache__", "site-packages"}
_PRODUCTION = re.compile(r"^\s*(?:[\w/][\w/^<>-]*\s*->|%\s*start\b)", re.M)
_NAMED_FILE = re.compile(r"""^(?:include|(?:\s*[#%]+\s*)?tests)\s*\*?\s*["“„](.*?)["“”„]""", re.M)


def grammar_files(folder: str, files: Files) -> Iterator[str]:
    """The files under a folder that are in one of our notations, in a fixed order."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".")
            and name not in _NOT_PROJECT_FOLDERS
            and not os.path.exists(os.path.join(parent, name, "pyvenv.cfg"))
        )
        for name in sorted(names):
            path = os.path.normpath(os.path.join(parent, name))
            if notation_of(name) and not name.startswith(".") and not is_foreign(path, files):
                yield path


def is_foreign(path: str, files: Files) -> bool:
    """Whether a file has a suffix that we share with other tools, and is theirs."""
    if notation_of(path) != "cfg":
        return False
    try:
        return not _PRODUCTION.search(files.source(path).text)
    except UnreadableError:
        return True


def project_folder(path: str) -> str:
    """The top of the repository or the project that a file is in, or else its own folder."""
    folder = start = os.path.dirname(os.path.abspath(path))
    while not any(
        os.path.exists(os.path.join(folder, mark)) for mark in (".git", "headcorner.toml", "pyproject.toml")
    ):
        if folder == os.path.dirname(folder):
            here = os.getcwd()
            return here if start.startswith(here + os.sep) and here != folder else start
        folder = os.path.dirname(folder)
    return folder


class Inclusions:
    """Who names whom, among some files. A search of the text finds it, so no file needs reading whole."""

    def __init__(self, files: Files, candidates: Iterable[str]) -> None:
        self._files = files
        self._named_by: dict[str, list[str]] = {}
        todo = list(candidates)
        seen = set(map(identity, todo))
        for path in todo:
            with suppress(UnreadableError):
                text = files.source(path).text
                for name in _NAMED_FILE.findall(text) if "include" in text or "tests" in text else ():
                    target = beside(path, re.sub(r'\\(["\\])', r"\1", name))
                    self._named_by.setdefault(identity(target), []).append(path)
                    if identity(target) not in seen and notation_of(target):
                        seen.add(identity(target))
                        todo.append(target)

    def outermost(self, path: str) -> list[str]:
        """The files that include this one, however indirectly, and that nothing else includes."""
        above = self._above(path)
        tops = [
            other
            for key, other in above.items()
            if all(key in self._above(higher) for higher in self._above(other).values())
        ]
        # Of files that include each other, any one brings in the rest.
        return sorted({min(self._above(top).values(), key=identity) for top in tops})

    def _above(self, path: str) -> dict[str, str]:
        found = {identity(path): path}
        keys = list(found)
        for key in keys:
            for other in self._named_by.get(key, ()):
                if identity(other) not in found:
                    found[identity(other)] = other
                    keys.append(identity(other))
        return found


def is_grammar(path: str, files: Files) -> bool:
    """Whether a file has or includes a `start`."""
    try:
        return any(isinstance(statement, s.Start) for statement in gather(files, path).statements())
    except UnreadableError:
        return False


def grammars_among(paths: Sequence[str], files: Files) -> list[str]:
    """The grammars to check for these files. One that is no grammar is checked by those that include it."""
    given = Inclusions(files, paths)
    projects: dict[str, Inclusions] = {}
    roots: dict[str, str] = {}
    for path in paths:
        for top in given.outermost(path):
            tops = [top]
            if os.path.isfile(top) and not is_grammar(top, files):
                folder = project_folder(top)
                if folder not in projects:
                    projects[folder] = Inclusions(files, grammar_files(folder, files))
                tops = projects[folder].outermost(top)
            for root in tops:
                roots.setdefault(identity(root), root)
    return list(roots.values())
