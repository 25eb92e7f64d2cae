"""A Jupyter configuration file that makes the server the course's."""

from fatiguelab.launch import configure

configure(get_config())  # type: ignore[name-defined]  # noqa: F821
