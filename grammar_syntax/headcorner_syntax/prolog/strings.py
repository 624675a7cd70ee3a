"""The string fields that `string/2` shows, and the chains of difference lists that make a mother's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..statements import ReadError
from .terms import (
    CONS,
    NIL,
    Cell,
    Compound,
    Term,
    Trail,
    Use,
    arguments_of,
    identity,
    is_a,
    resolve,
    same,
    unify,
)

Path = tuple[int, ...]
# A field of a daughter, by their numbers; or a word.
Link = tuple[int, int] | Compound

_MOST_PARTS = 1_000


class StringFault(Exception):
    """`daughter` is the one whose string is at fault, if any is; and likewise `word`."""

    def __init__(
        self, code: str, message: str, daughter: int | None = None, word: Term | None = None
    ) -> None:
        self.code, self.message, self.daughter, self.word = code, message, daughter, word


def at(term: Term, path: Path) -> Term:
    for number in path:
        term = arguments_of(term)[number]
    return term


def _walk(term: Term) -> Iterator[tuple[Path, Term]]:
    todo: list[tuple[Path, Term]] = [((), term)]
    for path, part in islice(todo, _MOST_PARTS):
        yield path, part
        todo += [((*path, number), each) for number, each in enumerate(arguments_of(part))]


class Shape:
    """Where the strings are in the categories of one clause of `string/2`."""

    def __init__(self, category: Term, words: Term, place: Term) -> None:
        leaves = {path: part for path, part in _walk(category) if path and not arguments_of(part)}
        #: The start and the end of each field, in the sentence's order.
        self.fields: list[tuple[Path, Path]] = []
        while not is_a(words, NIL, 0):
            starts = [
                p
                for p, part in leaves.items()
                if identity(part) is identity(words) and all(p not in f for f in self.fields)
            ]
            end = (*starts[0][:-1], starts[0][-1] + 1) if starts else ()
            if end not in leaves:
                message = (
                    "this must spell the words out from difference lists in the category, as in "
                    "`string(c(_, Words-[]), Words)`"
                )
                raise ReadError(place.start, place.end, message, "unsupported")
            self.fields.append((starts[0], end))
            words = leaves[end]
        if not self.fields:
            raise ReadError(place.start, place.end, "this gives every category no words", "unsupported")
        ends = {path for field in self.fields for path in field}
        inner = {path[:n] for path in ends for n in range(len(path))}
        mixed = {(), *(path[:n] for path in leaves.keys() - ends for n in range(len(path)))}
        #: The largest parts that have nothing but strings in them.
        self.strings = sorted(path for path in (inner | ends) - mixed if path[:-1] in mixed)
        self._frame = {
            path: each.indicator
            for path in sorted(inner)
            if isinstance(each := resolve(at(category, path)), Compound)
        }

    @property
    def indicator(self) -> tuple[str, int]:
        return self._frame[()]

    def open_up(self, category: Term, trail: Trail) -> bool:
        """Gives the category the brackets of its strings, where it has only a variable."""
        for path, (name, arity) in self._frame.items():
            part = at(category, path)
            blanks = [Use(part.start, part.end, Cell("_", 10**18)) for _ in range(arity)]
            if not unify(part, Compound(part.start, part.end, name, blanks), trail):
                return False
        return True

    def ends_in(self, category: Term) -> list[tuple[Term, Term]]:
        return [(at(category, start), at(category, end)) for start, end in self.fields]


class Chains(NamedTuple):
    """The links of each of the mother's fields, and the daughters' fields that must be empty."""

    fields: list[list[Link]]
    vacant: list[tuple[int, int]]


def chains(
    mother: Sequence[tuple[Term, Term]],
    daughters: Sequence[Sequence[tuple[Term, Term]]],
    names: Sequence[str],
) -> Chains:
    """The head is the first daughter. `names` are the fields'."""

    def called(link: tuple[int, int]) -> str:
        whose = (
            "the head"
            if link[0] == 0
            else "the other daughter"
            if len(daughters) == 2
            else f"other daughter {link[0]}"
        )
        return f"the {names[link[1]]} string of {whose}" if len(names) > 1 else f"the string of {whose}"

    ends = {(d, f): pair for d, pairs in enumerate(daughters) for f, pair in enumerate(pairs)}
    vacant = [link for link, pair in ends.items() if same(*pair)]
    unused = {link: pair for link, pair in ends.items() if link not in vacant}
    starting: dict[Cell | Compound, tuple[int, int]] = {}
    for link, (start, _) in unused.items():
        if not isinstance(resolve(start), Use):
            raise StringFault(
                "unsupported", f"this says which words {called(link)} has, and only a feature can", link[0]
            )
        starting.setdefault(identity(start), link)
    if not all(isinstance(resolve(end), Use) for _, end in mother):
        raise StringFault(
            "unsupported",
            "a string with a closed end says what follows it, and that cannot be run; end it in a variable, "
            "as in `[word|T]-T`, or `X-X` for no words",
        )
    fields = []
    gap: tuple[Term, Term] | None = None
    for here, end in mother:
        links: list[Link] = []
        while not same(here, end):
            if (
                is_a(here, CONS, 2)
                and isinstance(word := resolve(arguments_of(here)[0]), Compound)
                and not word.arguments
                and word.name.strip()
            ):
                links.append(word)
                here = arguments_of(here)[1]
            elif (found := starting.get(identity(here))) is None:
                gap = gap or (here, end)
                break
            elif unused.pop(found, None) is None:
                raise StringFault(
                    "string-copies", f"{called(found)} is used twice, so its words would be copied", found[0]
                )
            else:
                links.append(found)
                here = ends[found][1]
        fields.append(links)
    for link in unused:
        raise StringFault(
            "string-erases",
            f"{called(link)} never becomes part of the mother's, so its words would be lost",
            link[0],
        )
    if gap:
        whose = "the mother's" if daughters else "this entry's"
        culprit = resolve(arguments_of(gap[0])[0]) if is_a(gap[0], CONS, 2) else None
        raise StringFault("unsupported", f"{whose} string {_gap(*gap)}", word=culprit)
    return Chains(fields, vacant)


def _gap(here: Term, end: Term) -> str:
    """Why a chain that has come as far as `here` goes no further."""
    if is_a(here, CONS, 2):
        if isinstance(word := resolve(arguments_of(here)[0]), Use) and word.cell.name != "_":
            return f"has the variable `{word.cell.name}` for a word; a word with a capital needs quotes"
        return "has something for a word that no sentence can have"
    names = [each.cell.name if isinstance(each := resolve(term), Use) else "_" for term in (here, end)]
    if "_" in names:
        return "does not lead from its start to its end; write `[word|T]-T`, or `X-X` for no words"
    return f"leads as far as `{names[0]}`, but its end is `{names[1]}`; they must be one variable"
