"""A Jupyter Server extension with the course's own addresses, under /fatiguelab/."""

import json
import re
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.utils import url_path_join
from nbformat import v4
from tornado import web
from tornado.ioloop import IOLoop
from voila.configuration import VoilaConfiguration
from voila.paths import collect_template_paths
from voila.tornado.handler import TornadoVoilaHandler

from fatiguelab import labs
from fatiguelab.errors import FatigueLabError
from fatiguelab.launch.lesson_copies import LessonCopies
from fatiguelab.launch.presentation import chosen_theme
from fatiguelab.launch.streaming import CellResults, LessonHandler, PageClosed
from fatiguelab.launch.waiting_kernel import WaitingKernelManager


class HomeHandler(JupyterHandler):
    @web.authenticated
    def get(self) -> None:
        # This loads the models, which a server that only runs JupyterLab never needs.
        from fatiguelab.launch.home import home_page

        self.set_header("Cache-Control", "no-store")  # progress changes behind the Back button
        self.finish(
            home_page(
                base_url=self.base_url,
                theme=chosen_theme(self),
                xsrf_token=self.xsrf_token.decode(),
                kept=self.get_argument("kept", ""),
            )
        )


class RestoreHandler(JupyterHandler):
    @web.authenticated
    def post(self, lesson: str) -> None:
        copies = LessonCopies()
        try:
            kept = copies.restore(copies.find(lesson))
        except FatigueLabError as error:
            raise web.HTTPError(400, "%s", error) from error
        query = urlencode({"kept": kept.name} if kept else {})
        self.redirect(f"{self.base_url}fatiguelab/?{query}", status=303)


class _LabNotebooks:
    """Stands in for Jupyter's files, with a notebook of one cell for each lab."""

    def get(self, path: str) -> dict[str, Any]:
        for lab in labs.catalogue():
            if lab.slug == Path(path).stem:
                cell = v4.new_code_cell(f"import fatiguelab as fl\nfl.labs.{lab.name}().guided()")
                metadata = {"title": lab.title, "single_lab": True}
                notebook = v4.new_notebook(cells=[cell], metadata=metadata)
                return {"type": "notebook", "path": path, "content": notebook}
        raise web.HTTPError(404)


class LabHandler(TornadoVoilaHandler):
    """One lab on a page of its own."""

    contents_manager: Any = _LabNotebooks()

    @web.authenticated
    async def get(self, path: str) -> None:
        await super().get(f"{path}.ipynb")


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Tells the JupyterLab extension in assets/ which notebooks it may run unasked.
    page_config = server.web_app.settings.setdefault("page_config_data", {})
    page_config["fatiguelabLessons"] = json.dumps(LessonCopies().names())

    if isinstance(server.kernel_manager, WaitingKernelManager):
        IOLoop.current().add_callback(server.kernel_manager.keep_one_waiting)

    voila = VoilaConfiguration(parent=server)
    rendering = {
        "config": server.config,
        "voila_configuration": voila,
        "template_paths": collect_template_paths(["voila", "nbconvert"], voila.template),
    }
    root = url_path_join(server.base_url, "fatiguelab")
    streaming = VoilaConfiguration(parent=server, progressive_rendering=True)
    # Not the start page: what an Output widget captures would be shown twice.
    lessons = "|".join(re.escape(name) for name in LessonCopies().names() if name[:3] != "00-")
    voila_root = url_path_join(server.base_url, "voila")
    # These files have their contents' hash in their names, so a browser need not ask again.
    settings = server.web_app.settings
    cached = settings.get("static_immutable_cache", [])
    settings["static_immutable_cache"] = [*cached, f"{voila_root}/labextensions/"]
    handlers = [
        (f"{voila_root}/render/({lessons})", LessonHandler, {**rendering, "streaming": streaming}),
        (rf"{voila_root}/execution/(?P<kernel_id>[\w-]+)", CellResults),
        (rf"{voila_root}/api/shutdown/([\w-]+)", PageClosed),
        (f"{root}/?", HomeHandler),
        (rf"{root}/restore/([\w.-]+)", RestoreHandler),
        (rf"{root}/labs/([\w-]+)", LabHandler, rendering),
    ]
    server.web_app.add_handlers(".*$", handlers)
