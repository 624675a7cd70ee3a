"""Repairs that only an editor offers: an entry for an unknown word, and a comment that ignores a code."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from headcorner_syntax import statements as s
from headcorner_syntax.hcg.lexer import quote, spell
from headcorner_syntax.source import Span
from headcorner_syntax.trees import Lexeme

from ..diagnostics import Fix
from ..explaining.unknown_words import unknown_words
from ..files import Document
from ..grammar.model import Entry
from ..parsing.forest import bottom_up
from ..parsing.parser import Parser
from ..parsing.selection import Seed, select
from ..testing.cases import Case
from .index import statement_at

_MOST_MODELS, _MOST_FIXES = 100, 3
_STEPS = 150_000
_COPIED = (s.Word, Lexeme, s.Production)
# In these notations, the names that need no quotes or escapes, by their class.
_PLAIN_NAMES = {"pl": (r"[a-z]\w*", r"[A-Z_]\w*"), "xml": (r"[\w-]+",)}
_COMMENTS = {"pl": "% {}", "xml": "<!-- {} -->"}


def new_entries(parser: Parser, case: Case) -> Iterator[Fix]:
    """Copies of the entries that let the sentence parse in the word's place, or else of the last one."""
    model = parser.model
    unknown = unknown_words(model, case.words)
    entries = (e for e in reversed(model.entries) if len(e.words) == 1 and type(e.statement) in _COPIED)
    by_kind = {
        (entry.graph, entry.sort, entry.anchors): entry for entry in islice(entries, 20 * _MOST_MODELS)
    }
    # Each category gets its turn before any gets a second.
    turns: dict[str | None, Iterator[int]] = {}
    ranked = [(next(turns.setdefault(e.graph.name(), iter(range(10**9)))), e) for e in by_kind.values()]
    models = [entry for _, entry in sorted(ranked, key=lambda pair: pair[0])[:_MOST_MODELS]]
    if not models or not unknown:
        return
    trial = model.with_rules(model.rules)
    copies = [replace(entry, words=(word,)) for word in unknown[:3] for entry in models]
    trial.lexicon = {
        word: model.lexicon.get(word) or [e for e in copies if e.words == (word,)] for word in case.words
    }
    forest = parser.parse(case.words, case.goals, _STEPS, selection=select(trial, case.words))
    used = [
        way[0].entry
        for item in bottom_up(list(forest.roots))[0]
        for way in item.ways
        if isinstance(way[0], Seed)
    ]
    # An anchor's seed has a copy of the entry.
    by_place = {(entry.written, entry.graph): entry for entry in models}
    fitting = [by_place[e.written, e.graph] for e in used if e.words == (unknown[0],)]
    for like in list({each.statement: each for each in fitting or models[:1]}.values())[:_MOST_FIXES]:
        yield _entry_like(like, unknown[0])


def _entry_like(like: Entry, word: str) -> Fix:
    statement = like.statement
    whole = statement.span()
    if isinstance(statement, s.Word):
        keyword = "lexeme" if isinstance(statement, Lexeme) else "word"
        text = (
            f"{keyword} {spell(word)}{whole.source.text[statement.span(statement.forms[-1]).end : whole.end]}"
        )
    else:
        mark = '"' if "'" in word else "'"
        text = f"{statement.span(statement.values()[0]).text} -> {mark}{word}{mark}"
    end = whole.source.line_end(whole.end)
    return Fix(
        f"Add an entry for {quote(word)}, like that of {quote(like.form)}",
        Span(whole.source, end, end),
        f"\n{text}",
    )


def suits(document: Document, span: Span, text: str) -> bool:
    """Fixes are in .hcg notation. In Prolog and XML only one plain name for another is sure to hold."""
    statement = statement_at(document, span.start)
    if document.notation not in _PLAIN_NAMES:
        return True
    if isinstance(statement, s.TestStatement):
        return document.notation != "xml" or "--" not in text
    # Unfolding may have brought a variable in from another clause.
    if document.notation == "pl" and text[:1].isupper():
        names = re.findall(r"\w+", statement.span().text) if statement else []
        return text in names and span.text in names
    return any(re.fullmatch(p, span.text) and re.fullmatch(p, text) for p in _PLAIN_NAMES[document.notation])


def ignoring(document: Document, offset: int, code: str) -> Fix | None:
    """A comment on the line above the statement, or one more code in the comment that is there."""
    source, statement = document.source, statement_at(document, offset)
    start = source.text.rfind("\n", 0, statement.span().start if statement else offset) + 1
    title = f"Ignore {code} here"
    above = source.text.rfind("\n", 0, max(start - 1, 0)) + 1
    if known := re.compile(r"\s*(?:[#%]|<!--)\s*hc:\s*ignore\[[^\]\n]+(?=\])").match(
        source.text, above, start
    ):
        return Fix(title, Span(source, known.end(), known.end()), f", {code}")
    # XML has no comments inside a tag, or before its declaration.
    if document.notation == "xml" and not re.compile(r"[^\S\n]*<(?!\?)").match(source.text, start):
        return None
    comment = _COMMENTS.get(document.notation, "# {}").format(f"hc: ignore[{code}]")
    indent = re.compile(r"[ \t]*").findall(source.text, start, offset)[0] * (document.notation in _COMMENTS)
    return Fix(title, Span(source, start, start), f"{indent}{comment}\n")
