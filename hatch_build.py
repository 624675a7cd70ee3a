"""With HEADCORNER_COMPILE=1, adds to the wheel the modules that mypyc compiles from the same source.

Python prefers a compiled module to the source beside it. Without the variable this does nothing, and
the build needs no compiler.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_SETUP = """
from mypyc.build import mypycify
from setuptools import setup

# The libraries that other modules import need not be installed.
flags = ["--follow-imports=silent", "--ignore-missing-imports"]
modules = mypycify(flags + {paths!r}, opt_level="2", debug_level="0", group_name="headcorner")
setup(name="headcorner", packages=[], ext_modules=modules)
"""


def _is_wanted() -> bool:
    return os.environ.get("HEADCORNER_COMPILE", "") not in ("", "0")


class CompilingHook(BuildHookInterface):  # type: ignore[type-arg]
    def dependencies(self) -> list[str]:
        return list(self.config["requires"]) if _is_wanted() else []

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not _is_wanted():
            return
        if version == "editable":
            sys.exit("headcorner: an editable install cannot be compiled; unset HEADCORNER_COMPILE")
        self._folder = tempfile.TemporaryDirectory()
        folder = Path(self._folder.name)
        # mypyc wants the packages side by side.
        for package in self.build_config.packages:
            shutil.copytree(Path(self.root, package), folder / Path(package).name)
        paths = [f"{name.replace('.', '/')}.py" for name in self.config["modules"]]
        (folder / "setup.py").write_text(_SETUP.format(paths=paths), encoding="utf-8")
        if subprocess.run(
            [sys.executable, "setup.py", "build_ext", "--build-lib=made"], cwd=folder
        ).returncode:
            sys.exit("headcorner: compiling failed; it needs a C compiler. Or unset HEADCORNER_COMPILE")
        for path in (folder / "made").rglob("*"):
            if path.name.endswith(tuple(EXTENSION_SUFFIXES)):
                build_data["force_include"][str(path)] = path.relative_to(folder / "made").as_posix()
        build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if _is_wanted():
            self._folder.cleanup()
