"""What a waiting kernel does before any page needs it.

Nothing of the reader's is read, so the page finds answers and data as they are.
"""

import gc
import pkgutil
from importlib import import_module

_LIBRARIES = ("pandas", "scipy.stats", "scipy.optimize", "scipy.interpolate", "scipy.integrate")
_LAYERS = ("labs", "course", "exercises", "plotting")


def preload() -> None:
    for name in (*_LIBRARIES, "fatiguelab.notebook"):
        import_module(name)
    for layer in _LAYERS:
        package = import_module(f"fatiguelab.{layer}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    _use_once()
    # The collector would otherwise walk all these modules again and again while a lab is built.
    gc.freeze()


def _use_once() -> None:
    """The first picture loads fonts and the parser of formulas, and the first file its patterns."""
    from fatiguelab import read_sn
    from fatiguelab.course import pictures
    from fatiguelab.data.example_files import EXAMPLES

    pictures.chart(lambda axes: axes.set(xscale="log", xlabel="$N$"), "")
    read_sn(EXAMPLES["German spreadsheet"])
