"""The quick check: rules out most unifications that would fail, with one AND of two integers.

Each path has a few bits for a hash of the atom or functor there, and as many for the inverse of that hash.
A value's `check_bits` are those of its atoms. Its `conflict_bits` are the others at the same paths, which any
different atom there would set. So two values clash if `a.check_bits & b.conflict_bits` is not zero. The hash
is a checksum, so that the same unifications are tried on every machine.
"""

from __future__ import annotations

from typing import NamedTuple
from zlib import crc32

from .graphs import Graph, Ref
from .ground_terms import Ground
from .nodes import CHOICE, DEFERRED, STRUCTURE, VARIABLE, argument_keys

_BITS = 6
_CODE = (1 << _BITS) - 1
_FIELD = (1 << 2 * _BITS) - 1
_DEPTH = 3
_MOST_ATOMS = 50_000


class Masks(NamedTuple):
    check_bits: int
    conflict_bits: int


class PathBits:
    """The bits of one path, and the paths below it."""

    __slots__ = ("atoms", "below", "depth", "shift")

    def __init__(self, shift: int, depth: int) -> None:
        self.shift = shift
        self.depth = depth
        self.below: dict[str, PathBits] = {}
        self.atoms: dict[str, tuple[int, int]] = {}

    def masks(self, atom: str) -> tuple[int, int]:
        if len(self.atoms) > _MOST_ATOMS:
            self.atoms.clear()
        code = crc32(atom.encode("utf-8", "surrogatepass")) % 61
        check_bits = code << _BITS | code ^ _CODE
        masks = self.atoms[atom] = (check_bits << self.shift, (check_bits ^ _FIELD) << self.shift)
        return masks


class QuickCheck:
    def __init__(self) -> None:
        self.top = PathBits(0, 0)
        self._paths: list[tuple[str, ...]] = [()]

    def below(self, path: PathBits, key: str) -> PathBits:
        if key not in path.below:
            path.below[key] = PathBits(len(self._paths) * 2 * _BITS, path.depth + 1)
            self._paths.append((*self._paths[path.shift // (2 * _BITS)], key))
        return path.below[key]

    def paths_in(self, bits: int, most: int) -> list[tuple[str, ...]]:
        paths: list[tuple[str, ...]] = []
        while bits and len(paths) < most:
            number = (bits.bit_length() - 1) // (2 * _BITS)
            paths.append(self._paths[number])
            bits &= (1 << number * 2 * _BITS) - 1
        return paths

    def field(self, feature: str) -> int:
        """All the bits of a top-level feature."""
        return _FIELD << self.below(self.top, feature).shift

    def masks(
        self,
        graph: Graph,
        root: int = 0,
        at: PathBits | None = None,
        open_paths: list[tuple[int, PathBits]] | None = None,
    ) -> Masks:
        """Of a root that stands at a path. `open_paths` receives each cell met, with its path."""
        check_bits = conflict_bits = 0
        stack: list[tuple[Ref, PathBits]] = [(graph.roots[root], at or self.top)]
        while stack:
            ref, path = stack.pop()
            keys: tuple[str, ...] = ()
            refs: tuple[Ref, ...] = ()
            if isinstance(ref, int):
                if open_paths is not None:
                    open_paths.append((ref, path))
                label, keys, refs = graph.cells[ref]
                if label in (VARIABLE, CHOICE, DEFERRED):
                    continue
            elif isinstance(ref, Ground):
                label, keys, refs = ref.functor, argument_keys(len(ref.arguments)), ref.arguments
            else:
                label = ref
            own_bits, own_conflicts = path.atoms.get(label) or path.masks(label)
            check_bits |= own_bits
            conflict_bits |= own_conflicts
            # Below the top, a term is mostly a meaning, which says nothing about what can combine.
            if path.depth == _DEPTH or (path.depth > 1 and label != STRUCTURE):
                continue
            below = path.below
            for key, part in zip(keys, refs, strict=False):
                if type(part) is str:
                    inner = below.get(key) or self.below(path, key)
                    own_bits, own_conflicts = inner.atoms.get(part) or inner.masks(part)
                    check_bits |= own_bits
                    conflict_bits |= own_conflicts
                elif open_paths is not None or type(part) is not int or graph.cells[part][0] != VARIABLE:
                    stack.append((part, below.get(key) or self.below(path, key)))
        return Masks(check_bits, conflict_bits)
