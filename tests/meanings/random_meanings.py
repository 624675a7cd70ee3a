"""Small random grammars that build meanings in every usual way, and now and then look into one."""

import random
import re

_CLOSED = ["a", "b", "f(a, b)", "[p=a]", "<a>", "a|b"]
_SHAPES = ["f({}, {})", "g({}, {})", "h({})", "[p={}, q={}]", "[q={}]", "<{}, {}>", "<{}, ...{}>"]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self._pick = self.random.choice
        self._curiosity = self._pick([0, 0, 0.1, 0.3])

    def grammar(self):
        style = self._pick([self._rules, self._rules, self._terms, self._frames, self._functors, self._trees])
        return "\n".join(style()) + "\n"

    def sentence(self):
        return self.random.choices("xyz", [4, 3, 1], k=self.random.randint(1, 4))

    def value(self, *variables, depth=2):
        if self.random.random() < 0.15 or not variables:
            return self._pick(_CLOSED)
        if depth == 0 or self.random.random() < 0.5 - 0.15 * depth:
            return self._pick(variables)
        shape = self._pick(_SHAPES)
        first, second = (self.value(*variables, depth=depth - 1) for _ in range(2))
        return shape.format(first, self._pick(variables) if "..." in shape else second)

    def _taken(self, variable, *others):
        """What a daughter or a start has for its meaning."""
        return self.value(variable, *others, depth=1) if self.random.random() < self._curiosity else variable

    def _rules(self, category="{}[sem={}, arg={}]", has_slots=True):
        def phrase(sem, arg="_", names="AAB"):
            return category.format(self._pick(names), sem, arg)

        yield "start " + phrase(self._pick(["_", "_", "_", "f(_, _)", "h(_)", self._taken("?s")]), names="A")
        for _ in range(4):
            threaded = self.random.random() < 0.3
            mother = phrase(
                "?a" if threaded else self.value("?a", "?b"), self._pick(["_", "?c", "?b", "h(?c)"])
            )
            head = phrase(self._taken("?a"), "?b" if threaded else "?c")
            other = phrase(self._taken("?b", "?a"), self._pick(["_", "_", "?c"]))
            yield f"rule {mother} -> " + self._pick([f"*{head} {other}", f"{other} *{head}"])
        yield f'rule {phrase(self.value("?a", "?b"))} -> {phrase("?a")} "z" *{phrase("?b")}'
        if self.random.random() < 0.3:
            yield f"rule {phrase(self.value('?a'), names='AAAB')} -> {phrase(self._taken('?a'), names='B')}"
        for word in "xxyy":
            yield f"word {word}: " + phrase(self._pick([self.value(), self.value("?x", "?y"), "_"]), "?x")
        if has_slots and self.random.random() < 0.4:
            yield "empty gap: " + phrase(self.value("?x"), "?x")
            slot = self._pick(["", "[arg=?y]", "[sem=?y]"])
            yield f"word z: {phrase(self.value('?y'))} {self._pick(['sponsors', 'requires'])} gap{slot}"

    def _terms(self):
        return self._rules("c({}, {}, {})", has_slots=False)

    def _frames(self):
        yield "start [subcat=<>]\nhead sem"
        yield "rule [subcat=?r] -> *[subcat=<?a, ...?r>] ?a"
        yield "rule [subcat=?r] -> ?a *[subcat=<?a, ...?r>]"
        plain = f"[subcat=<>, sem={self._taken('?x')}]"
        other = f"[subcat=<>, sem={self._taken('?y', '?x')}]"
        controlled = f"[subcat=<[sem={self._pick(['?x', 'h(?x)'])}]>, sem=?y]"
        yield f"word x: [subcat=<>, sem={self.value()}]"
        for word, frame in zip(
            "xyyz", [plain, plain, f"{other}, {plain}", f"{controlled}, {plain}"], strict=True
        ):
            yield f"word {word}: [subcat=<{frame}>, sem={self.value('?x', '?y')}]"

    def _functors(self):
        """Categorial grammar, where a feature's value becomes a whole category."""
        yield "start A"
        yield "rule ?r -> *[result=?r, arg=?a] ?a"
        yield "rule ?r -> ?a *[result=?r, arg=?a]"
        yield f"word x: A[sem={self.value()}]"
        yield f"word y: F[result=A[sem={self.value('?x')}], arg=A[sem={self._taken('?x')}]]"
        yield f"word z: F[result=F[result=A[sem={self.value('?x', '?y')}], arg=A[sem=?y]], arg=A[sem=?x]]"

    def _trees(self):
        yield "start A"
        yield "tree leaf: (A/[sem=?s] W[sem=?s]<>)"
        for name, leaves in [("t", "A[sem={}]* W[sem=?w]<>"), ("u", "W[sem=?w]<> A[sem={}]*")]:
            leaves = leaves.format(self._taken("?x")) + self._pick(["", f" A[sem={self._taken('?y')}]!"])
            yield f"tree {name}: (A/[sem={self.value('?x', '?y', '?w')}] {leaves})"
        yield f"tree v: (A[sem={self.value('?x', '?w')}] W[sem=?w]<> A[sem={self._taken('?x')}]!)"
        for word, trees in [("x", "leaf, t"), ("y", "t, u, v"), ("z", "leaf, u")]:
            yield f"word {word}: W[sem={self.value()}] anchors {trees}"

    def pattern_near(self, category):
        """An analysis's category, or nearly: a part is left open, changed, or shared with another."""
        for _ in range(self.random.randint(0, 2)):
            if parts := list(re.finditer(r"\b[ab]\b|[fgh]\([^()]*\)|_", category)):
                part = self._pick(parts)
                category = (
                    category[: part.start()]
                    + self._pick(["_", "_", "a", "b", "?same"])
                    + category[part.end() :]
                )
        return category
