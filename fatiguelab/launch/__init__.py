"""Serving the course: the student's copy of the lessons, and the Jupyter server around it.

Any Jupyter server becomes the course's when it is started with ``--config=SERVER_CONFIG_FILE``,
or when its own ``jupyter_server_config.py`` calls ``configure(c)``.
"""

from fatiguelab.launch.configuration import SERVER_CONFIG_FILE, configure

__all__ = ["SERVER_CONFIG_FILE", "configure"]
