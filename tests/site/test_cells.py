import contextlib
import contextvars
import io
import itertools
import json
import re
import sys
import warnings

import matplotlib
import numpy as np
import pytest
from IPython import InteractiveShell
from traitlets.config import Config

from press.browser import cells, overflow


def _run(*sources):
    emitted = []
    cells.run(sources, lambda kind, content: emitted.append((kind, content)))
    return emitted


def _printed(*sources):
    return "".join(_of_kind("text", *sources))


def _in_jupyter(sources, monkeypatch):
    """What the last cell prints. The shell's changes to this process are undone."""
    monkeypatch.delattr("builtins._", raising=False)  # a doctest's, which IPython would respect
    with monkeypatch.context() as undone, matplotlib.rc_context(), warnings.catch_warnings():
        undone.setitem(sys.modules, "__main__", sys.modules["__main__"])
        shell = InteractiveShell(config=Config(HistoryManager={"enabled": False}))
        with contextlib.redirect_stdout(printed := io.StringIO()):
            for source in sources:
                start = printed.tell()
                shell.run_cell(source, store_history=True)
    return re.sub(r"Out\[\d+\]: ", "", printed.getvalue()[start:])


@pytest.mark.parametrize(
    "sources",
    [
        ["import numpy as np\nX = np.ones((2, 2))", "np.fill_diagonal(X, 0)", "print(X.sum())"],
        ["a = []\nb = a", "b.append(1)", "print(a)"],
        ["n = 0\ndef more():\n    global n\n    n += 1", "more()", "more()", "print(n)"],
        ["import random\nrandom.seed(1)", "print(random.random())", "print(random.random())"],
        ["rows = iter(range(9))", "first = next(rows)", "print(next(rows))"],
        ["x = 1", "del x", "print('x' in globals())"],
        ["6 * 7", "print(_)"],
        ["x = 1", "x += 1\n1 / 0\nx += 1", "print(x)"],
        ["import matplotlib as m\nm.rc('lines', lw=7)", "print(m.rcParams['lines.linewidth'])"],
        ["_ = 5", "3", "print(_)"],
        ["6", "7", "print(_)"],
        ["print('é'); 1 + 1;  # quiet"],
        ["print(1)\n(1 +\n 1) ;\n# quiet"],
        ["1 + 1  # not quiet;"],
        ["  x = 1\n  if x:\n    print(x)"],
        [">>> for x in 'ab':\n...     print(x)\n...\n>>> x"],
        ["from __future__ import annotations", "def f(x: Later): ...\nprint(f.__annotations__)"],
        ["import numpy as np", "print(np.array([1 / 3]))\nnp.set_printoptions(precision=2)"],
        ["import numpy as np\nnp.set_printoptions(precision=2)", "print(np.array([1 / 3]))"],
        ["import numpy as np", "print(np.seterr(divide='raise'))"],
        ["import decimal as d", "print(d.Decimal(1) / 3)\nd.getcontext().prec = 5"],
        [
            "import warnings\nwarnings.simplefilter('error', BytesWarning)",
            "try:\n    warnings.warn('a', BytesWarning)\nexcept Warning:\n    print('raised')",
        ],
        ["class A:\n    x = 1", "import pickle\nprint(pickle.loads(pickle.dumps(A())).x)"],
        ["x = 3", "import __main__\nprint(__main__.x)"],
        [
            "import logging, sys\nlog = logging.Logger('a')\n"
            "log.addHandler(logging.StreamHandler(sys.stdout))",
            "log.warning('late')",
        ],
    ],
)
def test_a_cell_prints_what_jupyter_does_whatever_was_run_before(sources, monkeypatch):
    expected = contextvars.Context().run(_in_jupyter, sources, monkeypatch)
    for before in itertools.product(range(1, len(sources) + 1), repeat=2):
        _run("")
        for count in before:
            _run(*sources[:count])
        assert _printed(*sources) == expected != "", before


def test_working_down_a_page_runs_each_cell_once(tmp_path):
    sources = [f"open({str(tmp_path / 'log')!r}, 'a', 1).write('{k}\\n')" for k in range(4)]
    for count in (1, 2, 4):
        _run(*sources[:count])
    assert (tmp_path / "log").read_text().split() == ["0", "1", "2", "3"]


def test_an_earlier_cell_is_silent_and_its_error_shows_if_this_one_fails():
    assert _printed("a = 2\nprint(a)", "a + 1") == "3\n"
    first, second = _of_kind("error", "a = 1 / 0", "a")
    assert "cell 1" in first and "NameError" in second
    assert _run("1 / 0", "x = 1") == [("note", "Above this, cell 1 stopped with an error.")]


def test_a_flood_of_output_is_cut_off():
    printed = "".join(text for _, text in _run("for i in range(10**5): print(i)"))
    assert len(printed) < cells.MAX_PRINTED + 100 and "only the first" in printed


def _of_kind(kind, *sources):
    return [content for found, content in _run(*sources) if found == kind]


_PYPLOT = "import matplotlib.pyplot as plt\n"


@pytest.mark.parametrize(
    ("code", "kinds"),
    [
        ("plt.plot([1, 2]);", "figure"),
        ("plt.plot([1, 2])\nplt.show()\nprint('after', end='')", "figure text"),
        ("plt.plot([1])\nplt.show()\nplt.plot([2])\nplt.show()", "figure figure"),
        ("plt.figure(); plt.plot([1]); plt.figure(); plt.plot([2]);", "figure figure"),
        ("plt.figure().add_subplot(projection='3d').scatter(1, 2, 3);", "figure"),
        ("figure, ax = plt.subplots()\nfigure", "figure"),
        ("figure, ax = plt.subplots()\nfigure.show()", "figure"),
        ("plt.plot([1])\nplt.close()", ""),
        ("%matplotlib inline\nplt.plot([1]);", "figure"),
        ("plt.switch_backend('agg')\nplt.plot([1])\nplt.show()", "figure"),
    ],
)
def test_pyplot_shows_what_jupyter_would(code, kinds):
    assert [kind for kind, _ in _run(_PYPLOT + code)] == kinds.split()


def test_a_cells_style_and_figures_do_not_outlast_it():
    before = matplotlib.rcParams["lines.linewidth"]
    _run(_PYPLOT + "plt.rcParams['lines.linewidth'] = 9\nplt.plot([1])\n1 / 0")
    assert matplotlib.rcParams["lines.linewidth"] == before
    assert _run(_PYPLOT + "plt.show()") == []


def test_a_cells_other_settings_do_not_reach_the_labs():
    def settings():
        return np.geterr(), np.get_printoptions(), list(warnings.filters), sys.modules["__main__"]

    before = settings()
    changes = "np.seterr(all='raise'), np.set_printoptions(precision=1), w.simplefilter('error')"
    assert not _of_kind("error", f"import numpy as np, warnings as w\n{changes}")
    assert settings() == before


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ("%timeit 1 + 1", "timeit module"),
        ("%%time\nx = 1", "timeit module"),
        ("if True:\n    %who", "remove it"),
        ("!ls", "no shell"),
        ("files = !ls", "no shell"),
        ("len?", "help(len)"),
        ("n = int(input('n? '))", "write the value into the code"),
        ("import no_such_package.part", "no package named no_such_package"),
    ],
)
def test_what_a_browser_cannot_do_gets_one_sentence(code, advice):
    (sentence,) = _of_kind("error", code)
    assert advice in sentence and "\n" not in sentence and sentence.count(". ") == 0


@pytest.mark.parametrize("line", ["!pip install numpy", "%pip install numpy", "pip install numpy"])
def test_an_install_is_explained_and_the_rest_of_the_cell_runs(line):
    printed = "".join(_of_kind("text", f"{line}\n6 * 7"))
    assert printed.startswith("Nothing can be installed") and printed.endswith("42\n")


def test_python_that_looks_like_a_magic_is_left_alone():
    code = 'text = """\n%time\n!ls\n"""\nrest = (7\n% 4)\nprint(text.split(), rest)'
    assert "".join(_of_kind("text", code)) == "['%time', '!ls'] 3\n"


_TRY = "from pooled_lib import exercises\nv = exercises.check('ball-size', lambda p, d, r: %s)\n%s"
_BALL = "sum(__import__('math').comb(p, j) * (d - 1)**j for j in range(r + 1))"


@pytest.mark.parametrize("ending", ["v", "print(v)", "print('after')", "1 / 0"])
@pytest.mark.parametrize(("body", "result"), [(_BALL, "right"), ("1", "wrong"), ("None", None)])
def test_a_verdict_shows_once_and_counts_wherever_it_is_given(body, result, ending):
    source = _TRY % (body, ending)
    assert _printed(source).count("Correct" if result == "right" else "Not yet") == 1
    heard = [json.loads(x)["result"] for x in _of_kind("checked", source)]
    assert heard == ([result] if result else [])
    assert not _of_kind("checked", source, "1")


@pytest.mark.parametrize(
    ("source", "overflows"),
    [
        ("a ** 2", True), ("a * a", True), ("a @ a", True), ("a << 20", True), ("a *= a", True),
        ("a[1:] *= 10**5", True), ("np.dot(a, a)", True), ("np.power(a, 2)", True),
        ("np.multiply.outer(a, a)", True), ("a.dot(a)", True), ("[x * x for x in [a]]", True),
        ("a * 2 + a.sum()", False), ("a += 1", False), ("a.astype(np.int64) ** 2", False),
        ("a * 1e9", False), ("10**5 * sum([10**5])", False), ("np.add(a, a, out=a)", False),
    ],
)  # fmt: skip
def test_integers_that_are_too_narrow_are_noticed_and_nothing_else_changes(
    source, overflows, monkeypatch
):
    cell = f"import numpy as np\na = np.array([2, 10**5], np.int32)\n{source}"
    plain = _printed(cell), _printed(cell, "a")
    monkeypatch.setattr(overflow, "IS_NEEDED", True)
    assert (_printed(cell), _printed(cell, "a")) == plain
    assert _of_kind("error", cell) == [overflow.ADVICE] * overflows
