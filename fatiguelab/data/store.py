"""The data sets that a student has loaded. They are files, so every notebook sees them."""

from __future__ import annotations

import contextlib
import hashlib
import json
import weakref
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any

from fatiguelab.data import datasets
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import DataError
from fatiguelab.storage import state_folder, write_atomically

FORMAT = "fatiguelab-data"
VERSION = 1

_COLUMNS = ("stress", "cycles", "runout")
_FACTS = {"unit": str, "measure": str | None, "name": str, "source": str, "simulated": bool}

_unwritten: dict[Path, SNData] = {}
_watchers: list[weakref.WeakMethod[Callable[[], None]]] = []


def encode(data: SNData) -> dict[str, Any]:
    """The data in a form that JSON can hold."""
    facts = {name: getattr(data, name) for name in _FACTS}
    columns = {name: getattr(data, name).tolist() for name in _COLUMNS}
    return {"format": FORMAT, "version": VERSION, **facts, "notes": list(data.notes), **columns}


def decode(record: Any) -> SNData:
    if not isinstance(record, Mapping) or record.get("format") != FORMAT:
        raise DataError("This is not a stored data set.")
    if record.get("version") != VERSION:
        raise DataError("This data set was stored by another version of fatiguelab.")
    for name, kind in {**_FACTS, **dict.fromkeys((*_COLUMNS, "notes"), list)}.items():
        if name not in record or not isinstance(record[name], kind):
            raise DataError(f"This stored data set is damaged: its {name!r} cannot be read.")
    given = {name: record[name] for name in (*_COLUMNS, *_FACTS)}
    return SNData(**given, notes=tuple(map(str, record["notes"])))


def is_shipped(name: str) -> bool:
    return name in datasets.names()


def names() -> list[str]:
    """The shipped sets, then the student's own."""
    paths = {*_folder().glob("*.json"), *(path for path in _unwritten if path.parent == _folder())}
    own = {data.label for path in paths if (data := _at(path)) and _path(data.label) == path}
    return [*datasets.names(), *sorted(own)]


def find(name: str) -> SNData | None:
    return datasets.load(name) if is_shipped(name) else _at(_path(name))


def load(name: str) -> SNData:
    data = find(name)
    if data is None:
        raise DataError(f"There is no data set {name!r}. Choose from: {', '.join(names())}.")
    return data


def free_name(data: SNData, lookup: Callable[[str], SNData | None] = find) -> str:
    """The data's own name, numbered if other specimens already go by it."""
    wanted = data.label or "your data"
    for name in (wanted if n == 1 else f"{wanted} ({n})" for n in count(1)):
        holder = lookup(name)
        if holder is None or holder is data or _content(holder) == _content(data):
            break
    return name


def add(data: SNData, *, replacing: str | None = None) -> str:
    """Offer the data in every lab, and return its name there.

    No other set is overwritten, except the one named by ``replacing``: an earlier form of this
    one. Where the folder cannot be written, the data lasts as long as this process.
    """
    if replacing is not None and is_shipped(replacing):
        replacing = None
    name = free_name(data, lambda name: None if name == replacing else find(name))
    if not is_shipped(name):
        data = data.replace(name=name)
        try:
            write_atomically(_path(name), json.dumps(encode(data)))
            _unwritten.pop(_path(name), None)
        except OSError:
            _unwritten[_path(name)] = data
    if replacing is not None and replacing != name:
        remove(replacing)
    _tell_watchers()
    return name


def remove(name: str) -> None:
    """Forget one of the student's own sets. The file that it was read from is not touched."""
    _unwritten.pop(_path(name), None)
    with contextlib.suppress(OSError):
        _path(name).unlink()
    _tell_watchers()


def watch(method: Callable[[], None]) -> None:
    """Call a bound method whenever this process adds or removes a set, while its object lives."""
    _watchers.append(weakref.WeakMethod(method))


def _tell_watchers() -> None:
    _watchers[:] = [watcher for watcher in _watchers if watcher()]
    for watcher in list(_watchers):
        if method := watcher():
            method()


def _content(data: SNData) -> tuple[Any, ...]:
    columns = (getattr(data, name).tobytes() for name in _COLUMNS)
    return (data.unit, data.measure, data.simulated, *columns)


def _folder() -> Path:
    return state_folder() / "data"


def _path(name: str) -> Path:
    # Names come from users' files, and may hold what a file name cannot.
    digest = hashlib.sha256(ascii(name).encode()).hexdigest()
    return _folder() / f"{digest[:16]}.json"


def _at(path: Path) -> SNData | None:
    """The set in a file. A damaged one must not keep the labs from opening."""
    if path in _unwritten:
        return _unwritten[path]
    try:
        status = path.stat()
        return _read(path, (status.st_mtime_ns, status.st_size, status.st_ino))
    except (OSError, ValueError):
        return None


@lru_cache(maxsize=64)
def _read(path: Path, edition: tuple[int, ...]) -> SNData:
    return decode(json.loads(path.read_bytes()))
