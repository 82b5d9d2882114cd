"""Lets long work say that it goes on, so that a front end can show that, and cancel it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


class Cancelled(Exception):
    """Raised by a listener. It is no MechanismError, which the work would take for one step's own fault."""


@dataclass
class _Watch:
    listener: Callable[[float | None], None]
    share: float | None = None


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watched(listener: Callable[[float | None], None] | None) -> Iterator[None]:
    """The listener is called often, with the share of the work that is done, or None where nobody can tell."""
    token = _watch.set(_Watch(listener) if listener else None)
    try:
        yield
    finally:
        _watch.reset(token)


def report_progress() -> None:
    """Call it only where the work may be broken off, and be taken up again later."""
    if watch := _watch.get():
        watch.listener(watch.share)


def with_progress(items: Iterable[T], count: int) -> Iterator[T]:
    """The items, as a measure of progress, unless an outer loop is that already."""
    watch = _watch.get()
    leader = watch if watch and watch.share is None else None
    try:
        if leader:
            leader.share = 0
        for done, item in enumerate(items, 1):
            report_progress()
            yield item
            if leader:
                leader.share = min(done / count, 1)
    finally:
        if leader:
            leader.share = None
