"""The state that all features share. This process only reads statements; the worker does the rest."""

from __future__ import annotations

import logging

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from headcorner import __version__

from .buffers import Buffers
from .messages import Job
from .publishing import Publisher
from .supervisor import Supervisor


class GrammarServer(LanguageServer):
    def __init__(self) -> None:
        # pygls splits lines at form feeds too, so an incremental edit could land on the wrong line.
        super().__init__("headcorner", __version__, types.TextDocumentSyncKind.Full)
        self.buffers = Buffers(self)
        self.publisher = Publisher(self, self.buffers)
        self.worker = Supervisor(self.publisher.receive, self.warn)

    def analyse(self) -> None:
        """Has the worker look at the buffers as they are now."""
        self.publisher.generation += 1
        self.worker.submit(Job(self.publisher.generation, self.buffers.texts(), self.buffers.folders()))

    def warn(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, f"headcorner: {message}"))

    def serve(self) -> int:
        logging.getLogger("pygls").setLevel(logging.ERROR)
        try:
            self.start_io()
        finally:
            self.worker.stop()
        return 0 if self.protocol._shutdown else 1
