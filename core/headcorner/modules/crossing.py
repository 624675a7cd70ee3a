"""The sets of terminal modules that `disjunctive` and `cooccur` allow. No other subset is visited."""

from collections.abc import Callable, Iterator, Sequence

from ..budget import Budget


def crossings(
    chosen: int,
    free: int,
    cooccurring: Sequence[tuple[int, int]],
    allowed: Callable[[int, int], int],
    budget: Budget,
) -> Iterator[int]:
    """Each set has all of `chosen` and some of `free`. `allowed` narrows those beside a new member."""
    stack = [(chosen, free)]
    while stack:
        chosen, free = stack.pop()
        budget.spend(1 + len(cooccurring))
        needs = [
            (right if chosen & left else left) & free
            for left, right in cooccurring
            if bool(chosen & left) != bool(chosen & right)
        ]
        if chosen and not needs:
            yield chosen
        # The need with the fewest ways to meet it fails soonest.
        options = min(needs, key=int.bit_count) if needs else free
        branches = []
        while options:
            member = options & -options
            options, free = options ^ member, free ^ member
            branches.append((chosen | member, allowed(member.bit_length() - 1, free)))
        stack += reversed(branches)
