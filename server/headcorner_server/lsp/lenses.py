"""Code lenses with each test's outcome, and inlay hints on the heads that the compiler chose."""

from __future__ import annotations

from lsprotocol import types

from .server import GrammarServer, supports

_SECONDS_FOR_RESULTS = 3.0


def register(server: GrammarServer) -> None:
    buffers, annotations = server.buffers, server.annotations

    def refresh() -> None:
        if supports(server, "workspace.code_lens.refresh_support"):
            server.workspace_code_lens_refresh(None)
        if supports(server, "workspace.inlay_hint.refresh_support"):
            server.workspace_inlay_hint_refresh(None)

    annotations.listeners.append(refresh)

    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        await annotations.tested(_SECONDS_FOR_RESULTS)
        uri = params.text_document.uri
        source = buffers.source(path := buffers.path_of(uri))
        lenses = []
        for each in annotations.of(path, "test", "trees"):
            place = buffers.range(source, *each.place[1:])
            at = {"line": place.start.line, "character": place.start.character}
            command = ("headcorner.showPreview", [uri, at]) if server.has_preview else ("", None)
            lenses.append(
                types.CodeLens(place, types.Command(each.title, command=command[0], arguments=command[1]))
            )
        return lenses

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint]:
        await annotations.tested(_SECONDS_FOR_RESULTS)
        source = buffers.source(path := buffers.path_of(params.text_document.uri))
        start, end = buffers.offset(source, params.range.start), buffers.offset(source, params.range.end)
        # Helix has hints but no lenses.
        kinds = ("head",) if supports(server, "text_document.code_lens") else ("head", "test", "trees")
        return [
            types.InlayHint(
                buffers.position(source, each.place.start), "*", tooltip="the head, as the compiler chose it"
            )
            if each.kind == "head"
            else types.InlayHint(buffers.position(source, each.place.end), each.title, padding_left=True)
            for each in annotations.of(path, *kinds)
            if start <= each.place.end and each.place.start <= end
        ]
