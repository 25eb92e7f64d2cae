"""Keeping one kernel ready, so that a page does not wait for Python to start and import."""

import asyncio
import json
import os
import time
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from jupyter_server.utils import ApiPath

# The page that took the last kernel has the processor to itself for this long.
_REFILL_SECONDS = 3
_PATIENCE_SECONDS = 120
_PRELOAD = "__import__('fatiguelab.launch.preload', fromlist=['preload']).preload()"


class WaitingKernelManager(AsyncMappingKernelManager):
    """Hands the waiting kernel to the next page with hidden code. No kernel serves two pages."""

    _waiting: str | None = None
    _refill: asyncio.Task[None] | None = None
    _closing = False

    def keep_one_waiting(self, delay: float = 0) -> None:
        if not (self._closing or self._waiting or (self._refill and not self._refill.done())):
            self._refill = asyncio.create_task(self._prepare(delay))

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        environment = options.get("env") or {}
        # A notebook in another folder would have to run there.
        if "VOILA_REQUEST_URL" not in environment or options.get("path"):
            return await super().start_kernel(**options)
        if self._waiting and self._refill:
            await asyncio.wait([self._refill])  # it may still be importing
        taken, self._waiting = self._waiting, None
        self.keep_one_waiting(_REFILL_SECONDS)
        if taken is None or not await self._is_running(taken):
            return await super().start_kernel(**options)
        request = {key: text for key, text in environment.items() if os.environ.get(key) != text}
        plain = json.loads(json.dumps(request))  # Voilà's keys are members of an enum
        await self._run(taken, f"__import__('os').environ.update({plain!r})")
        return taken

    def list_kernels(self) -> list[dict[str, Any]]:
        return [kernel for kernel in super().list_kernels() if kernel["id"] != self._waiting]

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if kernel_id != self._waiting:
            await super().cull_kernel_if_idle(kernel_id)

    async def shutdown_all(self, now: bool = False) -> None:  # type: ignore[override]
        self._closing = True
        if self._refill:
            await asyncio.wait([self._refill])
        if self._waiting and self._waiting in self:
            await self.shutdown_kernel(self._waiting, now=True)  # it may be busy importing
        await super().shutdown_all(now=now)

    async def _is_running(self, kernel_id: str) -> bool:
        kernel: Any = self.get_kernel(kernel_id) if kernel_id in self else None
        return kernel is not None and bool(await kernel.is_alive())

    async def _prepare(self, delay: float) -> None:
        await asyncio.sleep(delay)
        if not self._closing:
            self._waiting = await super().start_kernel(path=ApiPath(""), env=dict(os.environ))
            await self._run(self._waiting, _PRELOAD)

    async def _run(self, kernel_id: str, code: str) -> None:
        """Wait for the reply, or a page's own code, on another socket, could overtake this."""
        kernel = self.get_kernel(kernel_id)
        shell: Any = kernel.connect_shell()  # a stream, though it is declared a socket
        replied = asyncio.get_running_loop().create_future()
        shell.on_recv(replied.set_result)
        request = {"code": code, "silent": True, "stop_on_error": False}
        kernel.session.send(shell, "execute_request", request)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not (replied.done() or self._closing) and time.monotonic() < deadline:
            if not await self._is_running(kernel_id):
                break
            await asyncio.wait([replied], timeout=0.2)
        shell.close(linger=0)  # a request left for a dead kernel would hold up the server's exit
