"""Undo and redo, as pairs of values."""

from typing import NamedTuple

from mechdraw.model.mechanism import Mechanism


class Change(NamedTuple):
    label: str
    before: Mechanism
    after: Mechanism
    moves: tuple[float, ...] = ()  # of the drivers, if it has made another pose the drawn one


class History:
    def __init__(self) -> None:
        self.changes: list[Change] = []
        self.index = 0  # how many of them are in force

    def add(self, change: Change) -> None:
        self.changes[self.index :] = [change]
        self.index += 1

    @property
    def to_undo(self) -> Change | None:
        return self.changes[self.index - 1] if self.index else None

    @property
    def to_redo(self) -> Change | None:
        return self.changes[self.index] if self.index < len(self.changes) else None
