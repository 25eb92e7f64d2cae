"""Run the timing benchmarks on one thread, and print a Markdown table."""

import argparse
import os
import pkgutil
import platform
import subprocess
import sys
from importlib import import_module, metadata
from pathlib import Path

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def topics() -> list[str]:
    names = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return [name for name in names if not name.startswith(("_", "study_", "timing", "room"))]


def print_rows(topic: str) -> None:
    for row in import_module(f"benchmarks.{topic}").measure():
        verdict = {True: "met", False: "**missed**", None: ""}[row.met]
        print(f"| {row.work} | {row.result} | {row.target} | {verdict} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("topic", nargs="*", help=f"any of: {', '.join(topics())} (default: all)")
    chosen = parser.parse_args().topic or topics()
    if unknown := set(chosen) - set(topics()):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy"))
    machine = f"{platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, {versions}")
    print("\n| work | result | target | |\n|---|---|---|---|", flush=True)
    # A process for each topic, so that one's imports and workers cannot slow the next.
    commands = (f"from benchmarks.__main__ import print_rows; print_rows({t!r})" for t in chosen)
    runs = [
        subprocess.run([sys.executable, "-c", c], env=os.environ | ONE_THREAD) for c in commands
    ]
    return max(run.returncode for run in runs)


if __name__ == "__main__":
    sys.exit(main())
