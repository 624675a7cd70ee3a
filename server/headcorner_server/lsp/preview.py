"""The requests behind the preview panel and the Testing view. `docs/editors.md` describes them."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from .messages import Place, Question
from .server import GrammarServer

_SECONDS_FOR_ALL_TESTS = 600


def register(server: GrammarServer) -> None:
    buffers = server.buffers
    reported: dict[str, object] = {}

    def located(value: Any) -> Any:
        if isinstance(value, Place):
            return server.protocol._converter.unstructure(server.publisher.location(value))
        if isinstance(value, dict):
            return {key: located(part) for key, part in value.items()}
        return list(map(located, value)) if isinstance(value, list) else value

    def test_reports() -> dict[str, dict[str, Any]]:
        reports: dict[str, dict[str, Any]] = {}
        for each in server.annotations.of(None, "test"):
            location = located(each.place)
            reports.setdefault(location["uri"], {"uri": location["uri"], "tests": []})["tests"].append(
                {
                    "range": location["range"],
                    "sentence": each.sentence,
                    "starred": each.starred,
                    "outcome": each.outcome,
                    "summary": each.title[2:],
                    "message": each.detail if each.outcome in ("failed", "undecided") else None,
                }
            )
        return reports

    def report_tests() -> None:
        if server.has_preview:
            reports = test_reports()
            for uri in reported | reports:
                if (report := reports.get(uri)) != reported.get(uri):
                    server.protocol.notify("headcorner/tests", report or {"uri": uri, "tests": []})
            reported.clear()
            reported.update(reports)

    server.annotations.listeners.append(report_tests)

    @server.feature("headcorner/runTests")
    async def run_tests(_params: Any) -> list[dict[str, Any]]:
        await server.annotations.finished(_SECONDS_FOR_ALL_TESTS)
        return list(test_reports().values())

    @server.feature("headcorner/preview")
    async def preview(params: Any) -> Any:
        buffer = buffers.find(params.textDocument.uri)
        if buffer is None:
            return None
        at = getattr(params, "position", None)
        offset = (
            buffers.offset(buffers.source(buffer.path), types.Position(at.line, at.character)) if at else 0
        )
        # pygls hands over a named tuple, which has a method of this name if the client sent none.
        index = getattr(params, "index", None)
        question = Question(
            buffer.path,
            buffer.notation,
            offset,
            getattr(params, "sentence", None),
            max(0, index) if isinstance(index, int) else 0,
            getattr(params, "view", None) == "derivation",
        )
        return located(await server.worker.ask(question))
