"""What a person does in an editor, over the protocol. Columns are UTF-16 units."""

import asyncio
import re

from lsprotocol import types


def units(text):
    return len(text.encode("utf-16-le")) // 2


def lines_of(text):
    return re.split(r"\r\n|\r|\n", text)


async def until(condition, seconds=30):
    async with asyncio.timeout(seconds):
        while not (found := condition()):
            await asyncio.sleep(0.01)
    return found


class Editor:
    def __init__(self, client, folder):
        self.client = client
        self.folder = folder
        self.texts = {}
        self.versions = {}

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def save(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        self.texts[self.uri(name)] = text
        return self.uri(name)

    def open(self, name, text=None, language="hcg"):
        uri = self.uri(name)
        self.texts[uri], self.versions[uri] = self.texts[uri] if text is None else text, 1
        item = types.TextDocumentItem(uri, language, 1, self.texts[uri])
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return uri

    def change(self, uri, text):
        self.texts[uri] = text
        self.versions[uri] += 1
        document = types.VersionedTextDocumentIdentifier(self.versions[uri], uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def close(self, uri):
        self.client.text_document_did_close(
            types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri))
        )

    async def diagnostics(self, uri, *codes):
        """Waits until the file shows just these codes."""
        shown = self.client.diagnostics
        try:
            await until(lambda: uri in shown and sorted(each.code for each in shown[uri]) == sorted(codes))
        except TimeoutError:
            raise AssertionError(f"expected {codes}, but it shows {shown.get(uri)}") from None
        return list(shown[uri])

    def offset(self, uri, position):
        text = self.texts[uri]
        start = [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", text))][position.line]
        line = lines_of(text)[position.line].encode("utf-16-le")
        return start + len(line[: 2 * position.character].decode("utf-16-le"))

    def marked(self, uri, stretch):
        return self.texts[uri][self.offset(uri, stretch.start) : self.offset(uri, stretch.end)]

    def at(self, uri, context):
        """The position of the `¦` in a piece of the text."""
        offset = self.texts[uri].index(context.replace("¦", "")) + context.index("¦")
        before = lines_of(self.texts[uri][:offset])
        return types.Position(len(before) - 1, units(before[-1]))
