"""``python -m fatiguelab`` is the ``fatiguelab`` command."""

from fatiguelab.cli import main

raise SystemExit(main())
