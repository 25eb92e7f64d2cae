"""Connections to a kernel that keep a page waiting as little as they can."""

import asyncio
import contextlib
import math
import time
from queue import Empty
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.websocket import WebSocketClosedError

_LONGEST_HOLD_SECONDS = 0.1


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Passes on the answer to a control in one burst, so that the page paints it once.

    Given the marks one by one, a page paints after the first, and the rest wait behind that frame.
    """

    _held: list[tuple[Any, list[bytes]]] | None = None
    _deadline: asyncio.TimerHandle

    def connect(self) -> Any:
        # Nagle's algorithm can keep the rest of a picture waiting for 40 ms.
        self.websocket_handler.set_nodelay(True)
        return super().connect()

    def handle_outgoing_message(self, stream: Any, outgoing_msg: list[bytes]) -> None:
        state = self._state_of_answer(outgoing_msg)
        if state == "busy" and self._held is None:
            self._held = []
            loop = asyncio.get_running_loop()
            self._deadline = loop.call_later(_LONGEST_HOLD_SECONDS, self._release)
        if self._held is None:
            super().handle_outgoing_message(stream, outgoing_msg)
        else:
            self._held.append((stream, outgoing_msg))
            if state == "idle":
                self._release()

    def _state_of_answer(self, message: list[bytes]) -> str | None:
        """The kernel is "busy" as it takes up a widget's message, and "idle" when it has done."""
        _, (_, header, parent, _, content, *_) = self.session.feed_identities(message)
        unpack = self.session.unpack
        if unpack(header)["msg_type"] == "status" and unpack(parent).get("msg_type") == "comm_msg":
            return str(unpack(content)["execution_state"])
        return None

    def _release(self) -> None:
        self._deadline.cancel()
        held, self._held = self._held or [], None
        with contextlib.suppress(WebSocketClosedError):  # the reader has left
            for stream, message in held:
                if not stream.closed():
                    super().handle_outgoing_message(stream, message)


class PromptClient(AsyncKernelClient):
    """Ready as soon as the kernel answers. Jupyter's own then waits for 0.2 s of silence."""

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while await self.is_alive() and time.monotonic() < deadline:
            self.kernel_info()
            with contextlib.suppress(Empty):
                await self.get_shell_msg(timeout=1)
                # Output is lost until this channel has joined, so ask again if it is silent.
                await self.get_iopub_msg(timeout=0.05)
                return
        raise RuntimeError("The kernel did not start.")
