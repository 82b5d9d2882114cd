"""Work on a thread of its own. Nothing here touches a widget, and only the window's thread calls it."""

import atexit
import functools
import gc
import sys
import threading
import time
from collections.abc import Callable
from contextlib import nullcontext
from queue import SimpleQueue
from typing import Any, Generic, TypeVar, cast

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import Cancelled, watched
from mechdraw.base.translation import tr

T = TypeVar("T")

_LAST_WAIT = 5.0  # seconds for a cancelled job to stop, when the program ends

if sys.version_info < (3, 12):
    # Python 3.11 has one lock for a cached property of all objects, so one solver's work would hold up another's.
    functools.cached_property.lock = property(lambda _: nullcontext(), lambda *_: None)  # type: ignore[attr-defined]


class JobCancelled(MechanismError):
    """The user has pressed Cancel."""


class Job(Generic[T]):
    """`words` tell the user what it does, as in "Exporting". Once cancelled, it stops when it next reports progress."""

    def __init__(self, words: str, work: Callable[[], T], is_edit: bool = False) -> None:
        self.words = words
        self.is_edit = is_edit  # a closing window waits for it
        self.share: float | None = None
        self.is_cancelled = False
        self.started = time.monotonic()
        self._work: Callable[[], T] | None = work
        self._result: T | None = None
        self._error: BaseException | None = None
        self._done = threading.Event()

    @property
    def is_done(self) -> bool:
        return self._done.is_set()

    def wait(self, seconds: float) -> bool:
        return self._done.wait(seconds)

    def cancel(self) -> None:
        self.is_cancelled = True

    def run(self) -> None:
        assert self._work is not None
        try:
            with watched(self._report):
                self._result = self._work()
        except BaseException as error:
            self._error = error
        self._done.set()

    def _report(self, share: float | None) -> None:
        self.share = share
        if self.is_cancelled:
            raise Cancelled

    def outcome(self) -> T:
        """The result of a job that is done, or its error."""
        result, error = self._result, self._error
        self.forget()
        if self.is_cancelled:
            raise JobCancelled(tr("{work} was cancelled", work=self.words.lower()))
        if error is not None:
            raise error
        return cast(T, result)

    def forget(self) -> None:
        """The work may hold the last reference to an object of Qt's, which must not die on a worker's thread."""
        self._work = self._result = self._error = None


_Inbox = SimpleQueue[Job[Any]]


def _serve(inbox: _Inbox) -> None:
    while True:
        inbox.get().run()


def _collect_what_is_due() -> None:
    young, middle, old = (count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True))
    if young and old:
        gc.collect(2)
    elif young:
        gc.collect(1 if middle else 0)


class Workers:
    """Threads are kept between jobs, for a drag starts one job for each frame.

    The garbage collector runs on whichever thread sets it off, and Qt's objects must be destroyed on their own.
    So it is switched off while a job runs, and `tidy` collects instead.
    """

    def __init__(self) -> None:
        self._idle: list[_Inbox] = []
        self._busy: dict[Job[Any], _Inbox] = {}
        self._abandoned: set[Job[Any]] = set()
        self._collects = False

    @property
    def is_idle(self) -> bool:
        return not self._busy

    def start(self, job: Job[Any]) -> None:
        if not self._busy:
            self._collects = gc.isenabled()
            gc.disable()
        if not self._idle:
            self._idle.append(SimpleQueue())
            threading.Thread(target=_serve, args=self._idle[-1:], name="mechdraw worker", daemon=True).start()
        inbox = self._busy[job] = self._idle.pop()
        inbox.put(job)

    def release(self, job: Job[Any]) -> None:
        """Takes back the thread of a job that is done."""
        if job not in self._busy:
            return
        self._idle.append(self._busy.pop(job))
        if not self._busy and self._collects:
            gc.enable()

    def abandon(self, job: Job[Any]) -> None:
        """Cancels a job whose result nobody wants any more."""
        job.cancel()
        self._abandoned.add(job)

    def tidy(self) -> None:
        """To be called now and then while jobs run."""
        for job in [job for job in self._busy if job.is_done]:
            self.release(job)  # its task may have gone with its window
        for job in [job for job in self._abandoned if job.is_done]:
            self._abandoned.remove(job)
            job.forget()
        if self._busy and self._collects:
            _collect_what_is_due()

    def enable_collector(self) -> None:
        """In place of `gc.enable`."""
        self._collects = True
        if not self._busy:
            gc.enable()

    def stop(self) -> None:
        """No job may be painting when Qt shuts down."""
        for job in self._busy:
            job.cancel()
        for job in self._busy:
            job.wait(_LAST_WAIT)


workers = Workers()
atexit.register(workers.stop)
