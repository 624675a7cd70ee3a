"""What the worker has said about statements: how each test fared, and which heads the compiler chose."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress

from .edits import Edit
from .messages import Annotation, Finished, Results


class Annotations:
    def __init__(self) -> None:
        #: Each is called when the annotations have changed.
        self.listeners: list[Callable[[], None]] = []
        self._layers: dict[tuple[str, str], list[Annotation]] = {}
        self._tested = asyncio.Event()
        self._finished = asyncio.Event()

    def outdated(self) -> None:
        self._tested.clear()
        self._finished.clear()

    def stop_waiting(self) -> None:
        """No more results will come for the current text."""
        self._tested.set()
        self._finished.set()

    def edited(self, edit: Edit) -> None:
        for key, layer in self._layers.items():
            self._layers[key] = [
                each._replace(place=moved) for each in layer if (moved := edit.place(each.place))
            ]

    def receive(self, message: Results | Finished) -> None:
        before = dict(self._layers)
        if isinstance(message, Results):
            self._layers[message.grammar, message.layer] = message.annotations
            if message.layer == "tests" and message.is_last_grammar:
                self._tested.set()
        else:
            self._layers = {key: layer for key, layer in self._layers.items() if key[0] in message.grammars}
            self.stop_waiting()
        if any(before.get(key, []) != self._layers.get(key, []) for key in before | self._layers):
            for listener in self.listeners:
                listener()

    async def tested(self, seconds: float) -> None:
        """Waits, but not for longer, until each test of the current text has had its first try."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self._tested.wait(), seconds)

    async def finished(self, seconds: float) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._finished.wait(), seconds)

    def of(self, path: str | None, *kinds: str) -> list[Annotation]:
        """Of one file or of all, in order. Where two grammars include a test, a failure in either shows."""
        found = [
            a
            for layer in self._layers.values()
            for a in layer
            if a.kind in kinds and path in (None, a.place.path)
        ]
        distinct = {each.place: each for each in sorted(found, key=lambda each: each.outcome != "passed")}
        return sorted(distinct.values())
