"""Follows the editor's buffers and the disk."""

from __future__ import annotations

from lsprotocol import types

from .edits import Edit
from .server import GrammarServer


def register(server: GrammarServer) -> None:
    buffers = server.buffers

    def follow(path: str, before: str) -> None:
        # The worker starts first, so that it reads the text while we do.
        server.analyse()
        server.publisher.edited(Edit.between(path, before, buffers.source(path).text))

    @server.feature(types.INITIALIZED)
    def initialized(_params: types.InitializedParams) -> None:
        server.analyse()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        before = buffers.source(buffers.path_of(params.text_document.uri)).text
        follow(buffers.open(params.text_document).path, before)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        if (buffer := buffers.find(params.text_document.uri)) and params.content_changes:
            before = buffers.source(buffer.path).text
            buffers.change(buffer, params.content_changes[-1].text, params.text_document.version)
            follow(buffer.path, before)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        if buffer := buffers.find(params.text_document.uri):
            buffers.close(buffer)
            server.publisher.closed(buffer.path, buffer.uri)
            server.analyse()

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def changed_on_disk(_params: types.DidChangeWatchedFilesParams) -> None:
        server.analyse()

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(_params: types.DidChangeWorkspaceFoldersParams) -> None:
        server.analyse()
