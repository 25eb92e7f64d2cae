"""Work that takes longer than a moment: it shows progress and can be cancelled."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as w

from fatiguelab._types import Progress
from fatiguelab.widgets.layout import Part, inner, show


class Cancelled(BaseException):
    """Raised from ``progress``. Like an interrupt, it passes any ``except Exception``."""


class Worker(Part):
    """Runs one piece of work at a time. A result counts only if nothing has replaced its work.

    ``deliver`` is called under ``lock`` with a function that returns the result, or raises.
    """

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._current: object | None = None
        self._threads: list[threading.Thread] = []
        self._bar = inner(w.HTML)
        stop = inner(w.Button, description="Cancel")
        stop.on_click(lambda _: self.cancel())
        self.widget = inner(w.HBox, "fl-strip", "fl-hidden", children=[self._bar, stop])

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(
        self,
        label: str,
        work: Callable[[Progress], Any],
        deliver: Callable[[Callable[[], Any]], object],
    ) -> None:
        ticket = self._current = object()
        self._report(label)
        show(self.widget, True)
        reported = time.monotonic()

        def progress(done: int, total: int) -> None:
            nonlocal reported
            if self._current is not ticket:
                raise Cancelled
            if time.monotonic() - reported > 0.1:
                reported = time.monotonic()
                self._report(label, f'value="{done}" max="{total}"', f" {done} of {total}")

        def perform() -> None:
            result, failure = None, None
            try:
                result = work(progress)
            except Cancelled:
                return
            except Exception as error:
                failure = error

            def outcome() -> Any:
                if failure is not None:
                    raise failure
                return result

            with self._lock:
                if self._current is ticket:
                    self.cancel()
                    deliver(outcome)

        thread = threading.Thread(target=perform, daemon=True)
        try:
            thread.start()
        except RuntimeError:  # Python in a browser has no threads
            perform()
        else:
            self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]

    def cancel(self) -> None:
        with self._lock:
            self._current = None
            show(self.widget, False)

    def wait(self) -> None:
        while running := [thread for thread in self._threads if thread.is_alive()]:
            running[0].join()

    def _report(self, label: str, amount: str = "", count: str = "") -> None:
        self._bar.value = (
            f'<span class="fl-progress" role="status"><progress {amount}></progress>'
            f"{escape(label)}…{count}</span>"
        )
