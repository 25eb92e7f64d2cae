"""Each lesson from top to bottom in a new kernel, and the memory of the heaviest in long use."""

import json
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from jupyter_client.manager import KernelManager

from benchmarks.timing import Row, within
from fatiguelab.course.catalogue import lessons
from fatiguelab.launch.kernel import OwnPythonOnly
from fatiguelab.storage import HOME_VARIABLE

LESSON_SECONDS = 10
KERNEL_MB = 350
WARM_UP_MOVES, MOVES = 100, 1000
LEVEL_MB = 5
_SLIDERS = ("FloatSliderModel", "FloatLogSliderModel", "IntSliderModel")


class Kernel:
    """Talks to a kernel as a browser does, and notes the sliders that it opens."""

    def __init__(self, client: Any, process: psutil.Process) -> None:
        self.client, self.process = client, process
        self.sliders: dict[str, dict[str, Any]] = {}

    def run(self, lesson: Path) -> float:
        """The seconds that all the lesson's cells take, imports included."""
        cells = json.loads(lesson.read_bytes())["cells"]
        began = time.perf_counter()
        for cell in cells:
            if cell["cell_type"] == "code":
                self._wait(self.client.execute("".join(cell["source"])))
        return time.perf_counter() - began

    def move_sliders(self, moves: int, rng: np.random.Generator) -> None:
        """Move each slider in turn to somewhere near where it opened."""
        for move in range(moves):
            comm, slider = list(self.sliders.items())[move % len(self.sliders)]
            data = {"method": "update", "state": {"value": _nearby(slider, rng)}}
            message = self.client.session.msg("comm_msg", {"comm_id": comm, "data": data})
            self.client.shell_channel.send(message)
            self._wait(message["header"]["msg_id"])

    def megabytes(self) -> float:
        return self.process.memory_info().rss / 1e6

    def _wait(self, request: str) -> None:
        while True:
            message = self.client.get_iopub_msg(timeout=300)
            kind, content = message["msg_type"], message["content"]
            if kind == "error":
                raise RuntimeError(f"{content['ename']}: {content['evalue']}")
            if kind == "comm_open" and content["data"]["state"]["_model_name"] in _SLIDERS:
                self.sliders[content["comm_id"]] = content["data"]["state"]
            elif kind == "comm_msg" and content["comm_id"] in self.sliders:
                # A lab may set a slider's range after making it.
                if content["data"]["method"] == "update":
                    self.sliders[content["comm_id"]] |= content["data"]["state"]
            elif kind == "comm_close":
                self.sliders.pop(content["comm_id"], None)
            answers_request = message["parent_header"].get("msg_id") == request
            if answers_request and content.get("execution_state") == "idle":
                return


def _nearby(slider: dict[str, Any], rng: np.random.Generator) -> float:
    base, low, high = slider.get("base"), slider["min"], slider["max"]
    position = np.log(slider["value"]) / np.log(base) if base else slider["value"]
    position = float(np.clip(position + (high - low) * rng.uniform(-0.1, 0.1), low, high))
    if slider["_model_name"] == "IntSliderModel":
        return round(position)
    return base**position if base else position


@contextmanager
def new_kernel() -> Iterator[Kernel]:
    with tempfile.TemporaryDirectory() as folder:
        manager: Any = KernelManager(kernel_spec_manager=OwnPythonOnly())
        manager.start_kernel(cwd=folder, env={**os.environ, HOME_VARIABLE: folder})
        client = manager.client()
        try:
            client.start_channels()
            client.wait_for_ready(timeout=300)
            yield Kernel(client, psutil.Process(manager.provisioner.pid))
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def measure() -> list[Row]:
    rows, megabytes = [], {}
    for lesson in lessons():
        with new_kernel() as kernel:
            seconds = kernel.run(lesson.path)
            if kernel.sliders:
                megabytes[lesson] = kernel.megabytes()
        rows.append(within(f"lesson {lesson.number}, top to bottom", seconds, LESSON_SECONDS))

    heaviest = max(megabytes, key=lambda lesson: megabytes[lesson])
    rng = np.random.default_rng(1)
    with new_kernel() as kernel:
        kernel.run(heaviest.path)
        kernel.move_sliders(WARM_UP_MOVES, rng)
        before = kernel.megabytes()
        kernel.move_sliders(MOVES, rng)
        growth = kernel.megabytes() - before
    opened = megabytes[heaviest]
    return [
        *rows,
        Row(
            f"kernel memory with the heaviest lesson open ({heaviest.number})",
            f"{opened:.0f} MB",
            f"≤ {KERNEL_MB} MB",
            opened <= KERNEL_MB,
        ),
        Row(
            f"its growth over {MOVES} slider moves, after {WARM_UP_MOVES} to warm up",
            f"{growth:.1f} MB",
            f"≤ {LEVEL_MB} MB",
            growth <= LEVEL_MB,
        ),
    ]
