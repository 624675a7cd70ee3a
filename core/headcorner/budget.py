"""Work is counted in steps, never in seconds."""

from . import cancellation


class Budget:
    """Counts steps as the parser does, so that a check gives up at the same point on every machine."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int) -> None:
        cancellation.check()
        self.left -= steps
        if self.left < 0:
            raise Exhausted


class Exhausted(Exception):
    pass
