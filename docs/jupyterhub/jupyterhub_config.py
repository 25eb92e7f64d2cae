"""A JupyterHub for one class on one Linux machine, where each student has an account."""

import sys
from pathlib import Path

from fatiguelab.launch import SERVER_CONFIG_FILE

c = get_config()  # noqa: F821
programs = Path(sys.executable).parent

# Students reach the hub through a web server on this machine that provides HTTPS.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Members of this Unix group sign in with their usual passwords.
c.PAMAuthenticator.allowed_groups = {"fatigue"}

c.Spawner.cmd = [str(programs / "jupyterhub-singleuser")]
c.Spawner.args = [
    f"--config={SERVER_CONFIG_FILE}",
    # Each open lesson has a kernel. Free those that no page has used for half an hour.
    "--MappingKernelManager.cull_idle_timeout=1800",
]
c.Spawner.environment = {
    "PATH": f"{programs}:/usr/local/bin:/usr/bin:/bin",
    # The fits are small, and a class already keeps every core busy.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}

# A whole class signs in within the same minute.
c.Spawner.start_timeout = c.Spawner.http_timeout = 300
