"""Which Python runs the lessons."""

from jupyter_client.kernelspec import KernelSpecManager
from traitlets import default


class OwnPythonOnly(KernelSpecManager):
    """Offers one kernel, the server's own Python, in which fatiguelab is sure to be installed.

    A kernel named "python3" that some other installation registered would otherwise win.
    """

    @default("kernel_dirs")
    def _kernel_dirs_default(self) -> list[str]:
        return []
