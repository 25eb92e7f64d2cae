"""Keeping Voilà's compiled templates, which it would compile afresh for every page."""

from types import CodeType
from typing import Any

from jinja2.bccache import Bucket, BytecodeCache
from nbconvert.preprocessors import Preprocessor


class _InMemory(BytecodeCache):
    def __init__(self) -> None:
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _InMemory()


class CompileOnce(Preprocessor):
    """It leaves the notebook alone. No other setting reaches the exporter's templates."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        exporter: Any = self.parent
        exporter.environment.bytecode_cache = _COMPILED
        return nb, resources
