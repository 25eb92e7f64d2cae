"""Showing the top of a lesson while the rest of it runs."""

import asyncio
import contextlib
from typing import Any, ClassVar

from tornado import web
from tornado.websocket import WebSocketClosedError
from voila.configuration import VoilaConfiguration
from voila.shutdown_kernel_handler import VoilaShutdownKernelHandler
from voila.tornado.execution_request_handler import ExecutionRequestHandler
from voila.tornado.handler import TornadoVoilaHandler

from fatiguelab.launch.lesson_copies import LessonCopies

_LAST_CELL_SECONDS = 20


class LessonHandler(TornadoVoilaHandler):
    """Sends a lesson's prose at once, and each cell's output when it has run.

    Voilà can then lose a widget that is shown twice, so an edited lesson runs whole first.
    """

    def initialize(self, streaming: VoilaConfiguration, **settings: Any) -> None:
        super().initialize(**settings)
        self._streaming = streaming

    @web.authenticated
    async def get(self, path: str) -> None:
        if not LessonCopies().is_edited(path):
            self.voila_configuration = self._streaming
        await super().get(path)


class CellResults(ExecutionRequestHandler):
    """Sends a cell's outputs one by one. The page drops those after a widget yet to arrive."""

    _executor = None
    # By kernel, the lessons that are running. Each future is done when its lesson has stopped.
    running: ClassVar[dict[str, asyncio.Future[None]]] = {}

    async def on_message(self, message: str | bytes) -> None:
        stopped = self.running[self._kernel_id] = asyncio.get_running_loop().create_future()
        try:
            with contextlib.suppress(WebSocketClosedError):  # the reader has left
                await super().on_message(message)
        finally:
            self.running.pop(self._kernel_id, None)
            stopped.set_result(None)

    def write_message(self, message: Any, binary: bool = False) -> Any:
        if message["action"] == "execution_result" and self._kernel_id not in self.running:
            raise WebSocketClosedError
        result = message["payload"]
        if outputs := result.get("output_cell", {}).get("outputs"):
            for output in outputs[:-1]:
                # The page hangs up at the result that completes the total.
                part = {**result, "output_cell": {"outputs": [output]}, "total_cell": 0}
                super().write_message({**message, "payload": part})
            message = {**message, "payload": {**result, "output_cell": {"outputs": outputs[-1:]}}}
        return super().write_message(message, binary)


class PageClosed(VoilaShutdownKernelHandler):
    """Lets the running cell end first, since a kernel stopped within one prints tracebacks."""

    @web.authenticated
    async def post(self, kernel_id: str) -> None:
        if stopped := CellResults.running.pop(kernel_id, None):
            await asyncio.wait([stopped], timeout=_LAST_CELL_SECONDS)
        await super().post(kernel_id)
