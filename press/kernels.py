"""Give each notebook's kernel an address of its own, so that several can start at once.

Jupyter picks free ports a second or so before a kernel binds them, and the kernel dies if one has
been taken by then. A socket that is named after a fresh file cannot be taken.
"""

import os
import secrets
import tempfile


def address() -> dict[str, str]:
    """Settings for one kernel's manager. Windows keeps the ports."""
    if os.name != "posix":
        return {}
    file = os.path.join(tempfile.gettempdir(), f"kernel-{secrets.token_hex(6)}.json")
    return {"transport": "ipc", "connection_file": file}
