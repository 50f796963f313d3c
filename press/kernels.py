"""Give each notebook's kernel an address of its own, so that several can start at once.

Jupyter picks free ports a second or so before a kernel binds them, and the kernel dies if one has
been taken by then. A socket that is named after a fresh file cannot be taken.
"""

import os
import secrets
import tempfile

import zmq


def address() -> dict[str, str]:
    """Settings for one kernel's manager. It keeps the ports where such a socket cannot be made."""
    file = os.path.join(tempfile.gettempdir(), f"kernel-{secrets.token_hex(6)}.json")
    # The sockets' names end in "-ipc-1" and so on, where the file's ends in ".json".
    if os.name != "posix" or len(os.fsencode(file)) >= zmq.IPC_PATH_MAX_LEN:
        return {}
    return {"transport": "ipc", "connection_file": file}
