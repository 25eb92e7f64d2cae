"""Serving the course: the student's copy of the lessons, and the Jupyter server around it.

On a JupyterHub or Binder, ``configure(c)`` in a ``jupyter_server_config.py`` sets up the same
server that the ``fatiguelab`` command starts.
"""

from fatiguelab.launch.configuration import configure

__all__ = ["configure"]
