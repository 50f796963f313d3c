"""A chapter in real JupyterLab."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

import browsing
from oracles import ROOT
from pooled_lib import labs
from press import outputs

#: Every widget misses anywidget's deadline for loading, as some do on a slow machine.
_BUSY = """window.timeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = () => timeout(0)"""
#: From now on every widget meets it. The cell that shows the lab "confusions" runs again.
_PROMPT = """async () => {
  AbortSignal.timeout = () => timeout(600_000);
  jupyterapp.shell.currentWidget.content.activeCellIndex = 5;
  await jupyterapp.commands.execute("notebook:run-cell");
}"""


@pytest.fixture
def jupyter(tmp_path):
    """The address of a JupyterLab on a chapter as a student gets it, with two more labs."""
    notebook = outputs.illustrated(ROOT / "chapters" / "fano.ipynb")
    more = [f'labs.show("{name}")' for name in ("design", "confusions")]
    notebook.cells[4:4] = map(nbformat.v4.new_code_cell, more)
    nbformat.write(notebook, tmp_path / "fano.ipynb")
    token, home = secrets.token_hex(), tmp_path / "home"
    places = ("CONFIG_DIR", "DATA_DIR", "RUNTIME_DIR")
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port=0"]
    command += ["--ip=127.0.0.1", f"--IdentityProvider.token={token}", "--expose-app-in-browser"]
    command += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    environment = os.environ | {f"JUPYTER_{place}": str(home) for place in places}
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            while not list(home.glob("jpserver-*-open.html")):
                assert server.poll() is None
                time.sleep(0.2)
            details = json.loads(next(home.glob("jpserver-*.json")).read_text())
            yield f"{details['url']}lab/tree/fano.ipynb?token={token}"
        finally:
            server.terminate()


def _play(page):
    def shows(name, **values):
        summary = labs.catalog()[name].run(**values).summary
        expect(browsing.lab(page, name).locator(".lab-summary")).to_have_text(
            summary, timeout=60_000
        )

    chart = browsing.lab(page, "fano-curve")
    chart.locator("[type=range]").first.press("ArrowRight")
    shows("fano-curve", n=5)
    browsing.drag(page, chart.locator(".lab-handle"), 420, 0)
    shows("fano-curve", n=0)
    chart.locator(".lab-handle").press("ArrowLeft")
    shows("fano-curve", n=1)
    expect(chart.locator(".lab-value").first).to_have_text("1")
    chart.get_by_role("button", name="How close is it near the end?").click()
    shows("fano-curve", n=8)
    assert chart.bounding_box()["height"] <= 600

    board, cells = browsing.lab(page, "design"), labs.catalog()["design"].defaults["cells"]
    board.get_by_role("button", name="item 6 in test 1").click()
    shows("design", cells=[*cells, 6])
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    shows("design", cells=[*cells, 6, 14])
    browsing.choose(board, "Show code")
    expect(board.locator("pre")).to_contain_text("[0, 0, 1, 1, 0, 1]")
    board.get_by_role("button", name="Undo").click()
    shows("design", cells=[*cells, 6])

    page.get_by_role("button", name="What if the labels are even?").click()
    shows("confusions", counts="5-5-5")

    page.evaluate(_PROMPT)
    shows("confusions")
    page.get_by_role("button", name="What if the labels are even?").click()
    shows("confusions", counts="5-5-5")


def _practise(page):
    card = browsing.problem(page, "two-hidden-items")
    expect(card.locator(".problem-text mjx-container")).to_be_visible(timeout=60_000)
    browsing.answer(card, "1/2/", "unmarked")
    browsing.answer(card, browsing.new_numbers(card).answer, "right")
    expect(card.locator(".problem-text mjx-container")).to_be_visible(timeout=60_000)


def _save_and_reopen(page):
    """With no kernel, each lab and problem shows the reader's work."""
    summary = labs.catalog()["fano-curve"].run(n=8).summary
    for words in (summary, "Right."):
        expect(page.locator(".pooled-still", has_text=words)).to_be_attached(timeout=30_000)
    expect(page.locator(".pooled-still:visible")).to_have_count(0, timeout=5000)
    page.evaluate("""async () => {
      const { context } = jupyterapp.shell.currentWidget;
      await context.save();
      await context.sessionContext.shutdown();
    }""")
    page.reload()
    expect(page.get_by_text("model not found").first).to_be_attached(timeout=60_000)
    expect(page.get_by_text(summary)).to_be_visible(timeout=10_000)
    assert "model not found" not in page.locator(".jp-Notebook").inner_text()


def test_a_chapter_has_pictures_at_once_and_its_labs_can_be_played(browser, jupyter):
    with browser.new_page(viewport={"width": 1200, "height": 20_000}) as page:
        page.add_init_script(_BUSY)
        page.goto(jupyter)
        notebook = page.locator(".jp-Notebook")
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        expect(notebook.locator(".jp-OutputArea img")).to_have_count(6, timeout=60_000)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
        _play(page)
        _practise(page)

        expect(notebook).not_to_contain_text("::::", use_inner_text=True, timeout=60_000)
        shown = notebook.inner_text()
        assert "The converse for any noise" in shown and "A new assay" in shown
        assert [mark for mark in ("$$", "{prf", "Unknown") if mark in shown] == []
        assert notebook.locator(".katex").count() > 100
        assert notebook.locator(".katex-error").count() == 0
        solution = notebook.locator("p", has_text="Both steps are tight")
        expect(solution).to_be_hidden()
        notebook.locator("details", has=page.get_by_text("Both steps are")).locator(
            "summary"
        ).click()
        expect(solution).to_be_visible()
        _save_and_reopen(page)
