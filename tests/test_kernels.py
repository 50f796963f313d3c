"""A notebook runs even if the ports that Jupyter picked are taken before its kernel starts."""

import json
import socket
import tempfile
from contextlib import ExitStack
from pathlib import Path

import nbformat
import nbval.kernel
import pytest
from jupyter_client.provisioning import local_provisioner

from press import notebooks, outputs


@pytest.fixture
def connections(monkeypatch):
    """The connection file of each kernel. A port is taken, as by a kernel starting beside it."""
    launch, files = local_provisioner.launch_kernel, []

    def too_late(command, **options):
        files.append(Path(command[command.index("-f") + 1]))
        chosen = json.loads(files[-1].read_text())
        if chosen["transport"] == "tcp":
            taken.enter_context(socket.create_server((chosen["ip"], chosen["shell_port"])))
        return launch(command, **options)

    monkeypatch.setattr(local_provisioner, "launch_kernel", too_late)
    with ExitStack() as taken:
        yield files


def _left_behind(connections):
    (file,) = connections
    return list(file.parent.glob(f"{file.stem}*"))


def _printed(page):
    cell = nbformat.v4.new_code_cell("print(6 * 7)", id="product")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), page)
    outputs.refresh(page)
    return notebooks.read(page).cells[-1].outputs[0].text


def test_the_press_runs_a_notebook(tmp_path, connections):
    page = tmp_path / "page.ipynb"
    assert _printed(page) == "42\n"
    assert _left_behind(connections) == [] and list(tmp_path.iterdir()) == [page]


def test_a_notebook_runs_where_a_socket_would_have_too_long_a_name(tmp_path, monkeypatch):
    deep = tmp_path / ("deep" * 30)
    deep.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(deep))
    assert _printed(tmp_path / "page.ipynb") == "42\n"


def test_nbval_starts_a_kernel(tmp_path, connections):
    kernel = nbval.kernel.RunningKernel(nbval.kernel.CURRENT_ENV_KERNEL_NAME, str(tmp_path))
    assert kernel.is_alive()
    kernel.stop()
    assert _left_behind(connections) == []
