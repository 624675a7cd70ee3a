"""The files that a command's arguments stand for."""

import os
from collections.abc import Sequence

from headcorner.files import Files
from headcorner.projects import grammar_files
from headcorner.settings import Settings, settings_for


class Targets:
    """With no argument, the settings' `paths`, or else this folder. A named file is never excluded."""

    def __init__(self, arguments: Sequence[str], files: Files) -> None:
        self._files = files
        #: By folder, for each that has been asked about.
        self.settings: dict[str, Settings] = {}
        here = Settings() if arguments else self.settings_of(".")
        self.named = (
            list(arguments)
            or [os.path.relpath(os.path.join(here.folder, each)) for each in here.paths]
            or ["."]
        )
        self.paths: list[str] = []
        self.problems: list[str] = []
        for path in self.named:
            found = list(grammar_files(path, files)) if os.path.isdir(path) else [path]
            self.paths += [
                each for each in found if each == path or not self.settings_of(each).excludes(each)
            ]
            if not found:
                self.problems.append(f"there is no grammar in the folder {path}")

    def settings_of(self, path: str) -> Settings:
        folder = os.path.abspath(path if os.path.isdir(path) else os.path.dirname(path))
        if folder not in self.settings:
            self.settings[folder] = settings_for(folder, self._files)
        return self.settings[folder]
