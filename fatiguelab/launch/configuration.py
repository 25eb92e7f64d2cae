"""The Jupyter settings of the course, the same on a laptop, a JupyterHub and Binder."""

import os
from pathlib import Path
from typing import Any

from traitlets.config import Config
from traitlets.config.loader import LazyConfigValue

from fatiguelab.errors import FatigueLabError
from fatiguelab.launch.lesson_copies import LessonCopies
from fatiguelab.launch.presentation import prepare_notebook, use_bundled_mathjax
from fatiguelab.storage import HOME_VARIABLE, hub_user

ASSETS = Path(__file__).resolve().parent / "assets"
SERVER_CONFIG_FILE = ASSETS / "jupyter_server_config.py"

# A larger upload is dropped without a word. This is far above the largest file that the labs
# read, so that a file which is too big still arrives and is refused with a reason.
LARGEST_MESSAGE_BYTES = 256 * 2**20

WAITING_VARIABLE = "FATIGUELAB_WAITING_KERNEL"

_OPENING_PAGES = {"lab": "/lab/tree/00-start.ipynb", "app": "/fatiguelab/"}
_EXTENSIONS = ("fatiguelab.launch.pages", "jupyterlab", "voila.server_extension")


def configure(config: Config, front_end: str = "lab") -> None:
    """Bring the student's lessons up to date, and set ``config`` to serve them.

    The server opens on the start page in JupyterLab, or with ``front_end="app"`` on the home
    page. Who may connect, and on which address, is left to the caller.
    """
    copies = LessonCopies()
    for name in copies.update():
        print(
            f"{name} has a new version, but you have edited your copy, so it was left alone. "
            f"To have both: fatiguelab restore {name.removesuffix('.ipynb')}"
        )
    # Kernels inherit the environment, and must keep answers in this same folder.
    os.environ[HOME_VARIABLE] = str(copies.folder)
    os.environ["FATIGUELAB_LARGEST_MESSAGE"] = str(LARGEST_MESSAGE_BYTES)  # for upload buttons

    server = config.ServerApp
    server.root_dir = str(copies.folder)
    server.default_url = config.LabApp.default_url = _OPENING_PAGES[front_end]
    server.kernel_spec_manager_class = "fatiguelab.launch.kernel.OwnPythonOnly"
    server.kernel_websocket_connection_class = "fatiguelab.launch.connection.PromptConnection"
    if keeps_a_kernel_waiting(front_end):
        server.kernel_manager_class = "fatiguelab.launch.waiting_kernel.WaitingKernelManager"
    _add(server, "tornado_settings", {"websocket_max_message_size": LARGEST_MESSAGE_BYTES})
    _add(server, "jpserver_extensions", dict.fromkeys(_EXTENSIONS, True))
    # Otherwise anyone with an account on the machine could read a kernel's output.
    config.MappingKernelManager.transport_encryption = "auto"
    config.ServerKernelManager.client_class = "fatiguelab.launch.connection.PromptClient"
    config.LanguageServerManager.autodetect = False  # searches the disk at every start
    # Jupyter's guard against runaway printing would drop the messages that build a large lab.
    config.ZMQChannelsWebsocketConnection.limit_rate = False
    _configure_jupyterlab(config, copies)
    _configure_voila(config)


def keeps_a_kernel_waiting(front_end: str) -> bool:
    """It costs memory, which a hub would pay for each student."""
    chosen = os.environ.get(WAITING_VARIABLE, "")
    if chosen not in ("", "0", "1"):
        raise FatigueLabError(f"{WAITING_VARIABLE} must be 0 or 1, not {chosen!r}.")
    return chosen == "1" if chosen else front_end == "app" and not hub_user()


def _add(section: Config, name: str, entries: dict[str, Any]) -> None:
    """Extend a setting that is a dict, keeping what an administrator has put in it."""
    present = section.get(name, {})
    if isinstance(present, LazyConfigValue):
        present = present.get_value({})
    section[name] = {**present, **entries}


def _configure_jupyterlab(config: Config, copies: LessonCopies) -> None:
    lab = config.LabApp
    lab.app_settings_dir = str(ASSETS / "lab-settings")
    lab.extra_labextensions_path = [str(ASSETS / "lab-extensions")]
    lab.workspaces_dir = str(copies.private_folder / "workspaces")
    lab.news_url = None
    lab.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    lab.extension_manager = "readonly"


def _configure_voila(config: Config) -> None:
    # Voilà finds templates only along Jupyter's data path.
    search_path = [str(ASSETS / "jupyter"), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, search_path))
    config.VoilaConfiguration.template = "fatiguelab"
    config.VoilaConfiguration.show_tracebacks = True
    config.VoilaExecutor.allow_errors = True  # the reader's own failing cell spares the labs below
    config.VoilaExporter.preprocessors = ["fatiguelab.launch.templates.CompileOnce"]
    config.VoilaConfiguration.prelaunch_hook = prepare_notebook
    config.VoilaConfiguration.page_config_hook = use_bundled_mathjax
