"""In the worker: what the preview panel shows. Places stand where the protocol has locations."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from headcorner import Explanation, Grammar, Parse, Span, Tree
from headcorner.drawing.matrix import matrices
from headcorner.drawing.svg import tree_svg
from headcorner.parsing.parser import DEFAULT_BUDGET, Forest
from headcorner.parsing.trees import instantiate
from headcorner.testing.cases import Case
from headcorner.values.graphs import Graph
from headcorner_syntax.hcg.lexer import quote
from headcorner_syntax.source import words_of

from .messages import Places, Question
from .outcomes import count_text

View = dict[str, Any]
_TESTS = {"hcg": "{}", "pl": "% {}", "cfg": "# {}", "fcfg": "# {}", "pcfg": "# {}"}


class Previewer:
    """For one version of a grammar. The last parse is kept, so that paging through it is instant."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._places = Places()
        self._last: tuple[object, Parse] | None = None

    def has(self, path: str) -> bool:
        return any(self._places.place(Span(source, 0, 0)).path == path for source in self._grammar._ignores)

    def view(self, question: Question) -> View | None:
        if question.sentence is not None:
            return self._sentence(words_of(question.sentence), None, question)
        case = next(
            (each for each in self._grammar._cases[0] if self._holds(_place_of(each), question)), None
        )
        return self._test(case, question) if case else None

    def _holds(self, span: Span, question: Question) -> bool:
        """Anywhere on its lines will do."""
        text = span.source.text
        if not span.start - 10_000 < question.offset < span.end + 10_000:
            return False
        end = text.find("\n", span.end)
        within = text.rfind("\n", 0, span.start) < question.offset <= (len(text) if end < 0 else end)
        return within and self._places.place(span).path == question.path

    def _test(self, case: Case, question: Question) -> View:
        view = self._sentence(case.words, case.goals, question)
        result, _ = self._grammar._test(case, DEFAULT_BUDGET)
        if (found := result.diagnostic) and result.outcome != "passed":
            view["explanation"] = self._explanation(Explanation(found.code, found.message, found.related))
        title = "*" * case.starred + view["title"]
        return view | {
            "title": title,
            "outcome": result.outcome,
            "location": self._places.place(case.span),
            "test": None,
        }

    def _sentence(self, words: Sequence[str], goals: Sequence[Graph] | None, question: Question) -> View:
        if self._last is None or self._last[0] != (words, goals):
            self._last = (words, goals), self._grammar._parse(words, goals, DEFAULT_BUDGET)
        parse = self._last[1]
        forest = parse._forest
        shapes = list(islice(forest.shapes(), question.analysis + 2)) if isinstance(forest, Forest) else []
        index = max(0, min(question.analysis, len(shapes) - 1))
        why = parse.explanation
        test = f"test {'*' * (parse.count == 0)}{quote(parse.sentence)}"
        test += f" parses {parse.count}" if parse.count and parse.status == "complete" else ""
        return {
            "title": parse.sentence,
            "summary": count_text(parse.status, parse.count),
            "sentence": parse.sentence,
            "outcome": None,
            "location": None,
            "index": index,
            "total": None if parse.count is None else str(parse.count),
            "hasNext": index + 1 < len(shapes),
            "hasDerivation": False,
            "picture": self._picture(instantiate(*shapes[index])) if shapes else None,
            "explanation": self._explanation(why) if why else None,
            "phrases": list(map(self._picture, why.phrases)) if why else [],
            "test": _TESTS[question.notation].format(test) if question.notation in _TESTS and words else None,
        }

    def _explanation(self, why: Explanation) -> View:
        related = [
            {"message": message, "location": self._places.place(span)} for span, message in why.related
        ]
        return {"code": why.code, "message": why.message, "related": related}

    def _picture(self, tree: Tree) -> View:
        nodes = [
            {
                "label": node.label or " ".join(node.words),
                "matrix": matrix,
                "origins": [
                    {"message": text, "location": self._places.place(span)} for span, text in node._origins
                ],
            }
            for node, matrix in zip(tree.walk(), matrices(tree), strict=True)
        ]
        return {"svg": tree_svg(tree), "nodes": nodes}


def _place_of(case: Case) -> Span:
    return case.span if case.statement.is_file else case.statement.span()
