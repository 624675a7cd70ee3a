"""The files as an editor needs them."""

from __future__ import annotations

from headcorner_syntax.decoding import UnreadableError
from headcorner_syntax.notations import foreignness

from ..files import Document, Files, identity


class EditedFiles(Files):
    def __init__(self) -> None:
        super().__init__()
        self._written: dict[str, tuple[Document, Document]] = {}

    def close(self, path: str) -> None:
        super().close(path)
        self._written.pop(identity(path), None)

    def document(self, path: str) -> Document:
        """Another tool's file is refused even if it is open, since each of its lines would be an error."""
        if unsaved := self._unsaved.get(identity(path)):
            text = unsaved[0].text
            if (lack := foreignness(text, self.notation(path))) and text.strip():
                raise UnreadableError(f"is not a grammar: {lack}", "unsupported")
        return super().document(path)

    def as_written(self, document: Document) -> Document:
        """With a statement for each of Prolog's clauses."""
        if document.notation != "pl":
            return document
        from headcorner_syntax.prolog.reader import PrologReader

        from .clauses import Clauses

        key = identity(document.source.path)
        if key not in self._written or self._written[key][0] is not document:
            reader = self._documents[key][0]
            assert isinstance(reader, PrologReader)
            self._written[key] = document, Clauses(document, reader.clauses)
        return self._written[key][1]
