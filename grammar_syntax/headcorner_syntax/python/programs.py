"""Finds the grammars of a Python program, the parsers that it makes for them, and its sentences."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..source import words_of
from .expressions import Call, Expression, ExpressionReader, Items, Name, Strings
from .names import Names
from .texts import HOLE, Piece, Texts
from .tokens import CLOSERS, OPENERS, Token, tokens

# The dialect that each function reads.
_READERS = {
    "CFG.fromstring": "cfg",
    "PCFG.fromstring": "pcfg",
    "FeatureGrammar.fromstring": "fcfg",
    "parse_cfg": "cfg",
    "parse_pcfg": "pcfg",
    "parse_fcfg": "fcfg",
}
_READER = re.compile(rf"(?:nltk\.(?:\w+\.)*)?({'|'.join(map(re.escape, _READERS))})")
_PARSING = ("parse", "parse_all", "parse_one", "nbest_parse", "chart_parse")
_DEEPEST, _MOST_BRACKETS, _MOST_SENTENCES = 10, 20, 500

Sentence = tuple[int, int, tuple[str, ...]]


@dataclass
class HostedGrammar:
    name: str
    dialect: str
    pieces: Sequence[Piece]
    #: The class of each parser that is made for it, with the offset of that call.
    parsers: list[tuple[str, int]] = field(default_factory=list)
    #: The literal sentences that those are given, each with its start and its end.
    sentences: dict[Sentence, None] = field(default_factory=dict)


@lru_cache(maxsize=8)
def grammars_in(text: str) -> dict[str, HostedGrammar]:
    """By name. The answer is kept, since each of a file's grammars asks."""
    if "fromstring" not in text and "parse_" not in text:
        return {}
    return {each.name: each for each in _Program(text).grammars()}


def _calls(found: Sequence[Token]) -> Iterator[Call]:
    """Each call of a name, with or without dots."""
    depth = 0
    for number, token in enumerate(found[:-1]):
        depth = depth if token.indent is None else 0
        depth = max(0, depth + (token.text in OPENERS) - (token.text in CLOSERS))
        # Each call is read to its end, so a token is read once for each call around it.
        if depth <= _MOST_BRACKETS and token.kind == "name" and found[number + 1].text == "(":
            first = number
            while first > 1 and found[first - 1].text == "." and found[first - 2].kind == "name":
                first -= 2
            if not first or found[first - 1].text not in (".", "def", "class"):
                call = ExpressionReader(found, first).primary()
                # Of `Parser(grammar).parse(words)`, both.
                while isinstance(call, Call):
                    yield call
                    call = call.owner or Name(0, "")


class _Program:
    def __init__(self, text: str) -> None:
        found = list(tokens(text))
        self._names = Names(found)
        self._texts = Texts(text, self._names)
        self._calls = list(_calls(found))
        self._grammars: dict[int, HostedGrammar] = {}

    def grammars(self) -> list[HostedGrammar]:
        taken: Counter[str] = Counter()
        for call in self._calls:
            if (reader := _READER.fullmatch(self._names.full_name(call))) and (given := call.first("input")):
                pieces = [each for each in self._texts.pieces(given) if each.text or each.start < each.end]
                if "".join(each.text for each in pieces).replace(HOLE, "").strip():
                    name = self._names.targets.get(call.at) or (
                        given.text if isinstance(given, Name) else "grammar"
                    )
                    # It must fit in an address such as `lab.py:name`, though the line be half typed.
                    name = last if re.fullmatch(r"\w+", last := name.rpartition(".")[2]) else "grammar"
                    taken[name] += 1
                    name += f"-{taken[name]}" * (taken[name] > 1)
                    self._grammars[call.at] = HostedGrammar(name, _READERS[reader[1]], pieces)
        for call in self._calls if self._grammars else ():
            if grammar := self._parsed_by(call):
                grammar.parsers.append((self._names.full_name(call).rpartition(".")[2], call.at))
            elif call.function in _PARSING and (grammar := self._parsed_by(self._names.resolved(call.owner))):
                words = self._words(call.first("tokens"), 0)
                grammar.sentences |= dict.fromkeys(each for each in words[:_MOST_SENTENCES] if each[2])
        return list(self._grammars.values())

    def _parsed_by(self, parser: Expression | None) -> HostedGrammar | None:
        if not (isinstance(parser, Call) and self._names.full_name(parser).endswith("Parser")):
            return None
        grammar = self._names.resolved(parser.first("grammar"))
        return (
            self._grammars.get(grammar.at)
            if isinstance(grammar, Call) and grammar.function not in _PARSING
            else None
        )

    def _options(self, expression: Expression | None) -> Sequence[Expression]:
        """The values that it can have: those of a loop's variable are the items of its list."""
        expression = self._names.resolved(expression)
        if isinstance(expression, Name) and (binding := self._names.binding(expression)) and binding.is_item:
            listed = self._names.resolved(self._names.value(binding))
            return listed.items if isinstance(listed, Items) else ()
        return [expression] if expression else []

    def _words(self, expression: Expression | None, depth: int) -> list[Sentence]:
        """The sentences that an expression gives as lists of words."""
        found: list[Sentence] = []
        for each in self._options(expression) if depth < _DEEPEST else ():
            if isinstance(each, Items):
                words = [
                    self._strings(item, depth + 1) if isinstance(item, Strings) else [] for item in each.items
                ]
                if words and all(word and len(word[0][2].split()) == 1 for word in words):
                    found.append(
                        (words[0][0][0], words[-1][0][1], words_of(" ".join(w[0][2] for w in words)))
                    )
            elif isinstance(each, Call) and each.function == "split":
                if [text for a in each.arguments for _, _, text in self._strings(a, depth + 1)] == [
                    " "
                ] * len(each.arguments):
                    found += [(a, b, words_of(text)) for a, b, text in self._strings(each.owner, depth + 1)]
            elif isinstance(each, Call) and each.function == "word_tokenize":
                # NLTK's tokeniser has its own ways with punctuation.
                texts = self._strings(each.first("text"), depth + 1)
                found += [(a, b, words_of(text)) for a, b, text in texts if re.fullmatch(r"[\w ]+", text)]
        return found

    def _strings(self, expression: Expression | None, depth: int) -> list[tuple[int, int, str]]:
        found = []
        for each in self._options(expression) if depth < _DEEPEST else ():
            if isinstance(each, Strings):
                text = "".join(piece.text for piece in self._texts.pieces(each))
                found += [(each.at, each.literals[-1].end, text)] * (HOLE not in text)
            elif isinstance(each, Call) and each.function in ("lower", "strip") and not each.arguments:
                inner = self._strings(each.owner, depth + 1)
                found += [(a, b, text.lower() if each.function == "lower" else text) for a, b, text in inner]
        return found
