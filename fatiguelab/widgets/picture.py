"""All-or-nothing drawing: what a callback draws reaches the page only if it ends without error."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_earlier_states: ContextVar[dict["Drawn", dict[str, Any]] | None] = ContextVar(
    "earlier_states", default=None
)


class Drawn:
    """Something on the page that is drawn from its own attributes."""

    # Words are sent after the curves, which the eye is on.
    _sent_last = False

    def _change(self, **attributes: Any) -> None:
        earlier = _earlier_states.get()
        if earlier is not None and self not in earlier:
            earlier[self] = dict(vars(self))
        vars(self).update(attributes)
        if earlier is None:
            self._draw()

    def _draw(self) -> None:
        raise NotImplementedError


@contextmanager
def picture() -> Iterator[None]:
    """Draw each changed part once at the end of the block, or none of them after an error."""
    earlier: dict[Drawn, dict[str, Any]] = {}
    token = _earlier_states.set(earlier)
    try:
        yield
    except BaseException:
        for part, attributes in earlier.items():
            vars(part).update(attributes)
        raise
    finally:
        _earlier_states.reset(token)
    for part in sorted(earlier, key=lambda part: part._sent_last):
        part._draw()
