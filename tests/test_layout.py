"""How the package hangs together: what imports what, and what is loaded when."""

import ast
import graphlib
import re
import shutil
import subprocess
import sys
from collections import Counter
from importlib import import_module
from importlib.util import resolve_name

import pytest

import book
import pooled_lib
from oracles import ROOT
from pooled_lib import data, exercises, labs, noise

_LAYERS = [
    "_support", "population data", "designs noise sheets", "exact", "bounds decoders", "simulation",
    "sizing planning", "labs exercises", "_book", "site",
]  # fmt: skip
_FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "pooled_lib").rglob("*.py")
}


def _imports(module):
    """Each (module, name) that it takes from the package, even inside a function."""
    path = _FILES[module]
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = resolve_name("." * node.level + (node.module or ""), package)
            for name in (alias.name for alias in node.names):
                whole = f"{source}.{name}"
                yield (whole, None) if whole in _FILES else (source, name)


def _loaded(script, folder):
    command = [sys.executable, "-c", f"{script}\nimport sys; print(*sys.modules)"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return set(done.stdout.split())


def test_importing_the_library_loads_no_drawing_or_book_tools(tmp_path):
    heavy = {"matplotlib", "ipywidgets", "sphinx", "scipy.stats", "scipy.sparse", "pandas"}
    assert not heavy & _loaded("import pooled_lib", tmp_path)


def test_a_board_loads_no_matplotlib(tmp_path):
    script = """from press.browser import bridge
assert "<button" in next(bridge.lab_messages("puzzle", '{"values": {}}'))"""
    assert "matplotlib" not in _loaded(script, tmp_path)


def test_marking_loads_neither_matplotlib_nor_scipys_slow_parts(tmp_path):
    script = """from pooled_lib import exercises
for name in exercises.problems(): exercises.variant(name).check("1")"""
    assert not {"matplotlib", "scipy.special", "scipy.stats"} & _loaded(script, tmp_path)


def test_imports_run_one_way():
    rank = {name: level for level, names in enumerate(_LAYERS) for name in names.split()}
    for module in _FILES.keys() - {"pooled_lib"}:
        for source, name in _imports(module):
            if source == "pooled_lib":  # so it is in the layer that defines it, or is __all__
                source = getattr(getattr(pooled_lib, name), "__module__", module)
            assert rank[source.split(".")[1]] <= rank[module.split(".")[1]], (module, source)


def test_no_chapter_imports_another():
    """The press keeps a chapter's pictures when another chapter changes."""
    chapters = {x: x.split(".")[2] for x in _FILES if re.match(r"pooled_lib\._book\.[a-z]", x)}
    assert len(set(chapters.values())) > 16
    for module, chapter in chapters.items():
        assert {chapters.get(x, chapter) for x, _ in _imports(module)} <= {chapter}, module


def test_there_is_no_cycle():
    graph = {module: {source for source, _ in _imports(module)} for module in _FILES}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(_FILES)


def _taken(path, package):
    """Each (module, name) that a file imports from a package, or reads from one of its modules."""
    here = ".".join(path.relative_to(ROOT).parts[:-1])
    nodes, modules = list(ast.walk(ast.parse(path.read_text(encoding="utf-8")))), {}
    for node in (node for node in nodes if isinstance(node, ast.ImportFrom)):
        source = resolve_name("." * node.level + (node.module or ""), here)
        for name in (x.name for x in node.names if f"{source}.".startswith(f"{package}.")):
            if f"{source}.{name}" in _FILES:
                modules[name] = f"{source}.{name}"
                yield modules[name], None
            else:
                yield source, name
    for node in (node for node in nodes if isinstance(node, ast.Attribute)):
        if ast.unparse(node.value) in modules:
            yield modules[node.value.id], node.attr


@pytest.mark.parametrize(
    ("folder", "package"),
    [
        ("press", "pooled_lib"),
        *(("pooled_lib/_book", f"pooled_lib.{x}") for x in ("labs", "exercises")),
    ],
)
def test_only_public_names_are_taken(folder, package):
    taken = {x for path in (ROOT / folder).rglob("*.py") for x in _taken(path, package)}
    assert len(taken) > 5
    for module, name in taken:
        assert "._" not in module and name in [None, *import_module(module).__all__], (module, name)


def test_the_browser_needs_nothing_of_the_builder():
    for path in (ROOT / "press" / "browser").glob("*.py"):
        assert all(x.startswith("press.browser") for x, _ in _taken(path, "press")), path


def test_no_code_asks_what_kind_a_question_is():
    kinds = "|".join(kind.__name__ for kind in exercises.Question.__subclasses__())
    for path in [
        *(ROOT / "press").rglob("*.py"),
        *(ROOT / "pooled_lib" / "exercises").glob("*.py"),
    ]:
        assert not re.search(rf"isinstance\(.*\b({kinds})\b", path.read_text(encoding="utf-8")), (
            path
        )


def test_no_code_asks_what_kind_the_noise_is():
    kinds = "|".join([*noise.__all__, "_Counts", "_Exact", "_Report", "_Reading"])
    for path in (ROOT / "pooled_lib").rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(rf"(isinstance\(|type\(noise|case ).*\b({kinds})\b", text), path


def test_no_code_asks_what_kind_a_control_or_a_part_of_a_board_is():
    kinds = "|".join([*(x.__name__ for x in labs.controls.Control.__subclasses__()), "Table|Tray"])
    for path in (ROOT / "pooled_lib" / "labs").glob("*.py"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(rf"(isinstance\(|case ).*\b({kinds})\b", text), path


@pytest.mark.parametrize("module", ["labs", "exercises"])
def test_an_engine_loads_no_chapter_until_it_is_asked(module, tmp_path):
    assert "pooled_lib._book" not in _loaded(f"import pooled_lib.{module}", tmp_path)


def test_the_library_follows_the_table_of_contents():
    homes = [lab.function.__module__.split(".")[2] for lab in labs.catalog().values()]
    assert list(dict.fromkeys(homes)) == [page for page in book.NOTEBOOKS if book.lab_names(page)]


@pytest.mark.parametrize(
    ("module", "addition", "call", "name"),
    [
        ("labs", "LABS.append(LABS[0])", "labs.show('puzzle')", "fano-curve"),
        ("labs", "from ..setup.labs import LABS", "labs.catalog()", "be-the-decoder"),
        ("diagrams", "DIAGRAMS.append(DIAGRAMS[0])", "labs.diagram('lattice')", "doubt"),
        ("problems", "from ..setup.problems import TASKS", "exercises.names()", "least-error"),
        (
            "problems",
            "PROBLEMS.append(Problem('belief', '', print))",
            "exercises.problems()",
            "belief",
        ),
    ],
)
def test_two_things_with_one_name_are_refused(module, addition, call, name, tmp_path):
    shutil.copytree(ROOT / "pooled_lib", tmp_path / "pooled_lib")
    shutil.copy(ROOT / "_toc.yml", tmp_path)
    with (tmp_path / "pooled_lib" / "_book" / "fano" / f"{module}.py").open("a") as file:
        file.write(addition)
    with pytest.raises(subprocess.CalledProcessError) as raised:
        _loaded(f"from pooled_lib import exercises, labs\n{call}", tmp_path)
    assert re.search(f"two {module} are named '{name}'.*'fano'", raised.value.stderr)


def test_the_penguins():
    assert Counter(data.penguin_species()) == {"Adelie": 152, "Gentoo": 124, "Chinstrap": 68}
