"""Every lab, at its defaults, its presets and the ends of every control, and every diagram."""

import contextlib
import io
import itertools
import json
import re
from collections import Counter
from functools import cache

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import same_color
from matplotlib.text import Text

import book
from pooled_lib import labs
from pooled_lib.labs import diagrams
from pooled_lib.labs._frame import chart_of
from pooled_lib.labs._output import NARROW, WIDE, fitted
from pooled_lib.labs.boards import action_of, cells_of
from pooled_lib.labs.style import CONVERSE
from pooled_lib.labs.view import answers, scene

_LABS = pytest.mark.parametrize("lab", labs.catalog().values(), ids=labs.catalog())
#: The pixels that a figure gets on a screen of 375.
_PHONE = 343
_NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?%?")


def _ends(control):
    match control:
        case labs.Slider() | labs.Position():
            return [control.stops[0], control.stops[-1]]
        case labs.Choice():
            return list(control.options)
        case labs.Picks():
            return [[], [1], list(range(1, control.count + 1))]
        case labs.Entries():
            return [[], [control.top] * control.length]
        case labs.Pools():
            return [[], [[]], [list(range(1, control.count + 1))] * control.most]
        case labs.Text():
            return ["", "999 1", "1 0 1", "1e-9 1", "1 " * 10, "__import__('os')"]
        case labs.File():
            return ["a\n", "a\nUDEsMQ=="]
        case labs.Seed():
            return [2**31 - 1]


def _words(figure):
    """Each piece of text that gets drawn, with its box."""
    renderer, drawn = FigureCanvasAgg(figure).get_renderer(), []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", lambda text, _: drawn.append(text))
        figure.draw_without_rendering()
    shown = {id(text): text for text in drawn if text.get_visible() and text.get_text()}
    return [(text, Text.get_window_extent(text, renderer)) for text in shown.values()]


def _check_layout(figure, width):
    words, page = _words(fitted(figure, width)), figure.bbox.padded(2)
    for text, box in words:
        assert page.contains(*box.min) and page.contains(*box.max), (text, width)
        assert width == WIDE or text.get_fontsize() / 72 * _PHONE / figure.get_figwidth() >= 11
    for (first, one), (second, other) in itertools.combinations(words, 2):
        assert not one.padded(-2).overlaps(other.padded(-2)), (first, second, width)


def _check(lab, values, frame):
    assert frame.summary.endswith(".") and not re.search(r"\b(nan|inf|None)\b", frame.summary)
    assert not re.search(r"-0%|(?<![\d.,])1 (test|label|item|pool|round)s\b", frame.summary)
    json.dumps(scene(lab, values, frame, narrow=True), allow_nan=False)


def _settings(lab):
    quick = {"trials": 25} if "trials" in lab.defaults else {}
    return [quick | dict(values) for values in ({}, *(each.values for each in lab.presets))]


@cache
def _frame(name, place):
    lab = labs.catalog()[name]
    return lab.run(**_settings(lab)[place])


def _frames(name):
    return [_frame(name, place) for place in range(1 + len(labs.catalog()[name].presets))]


@_LABS
def test_defaults_and_presets(lab):
    assert 3 <= len(lab.presets) <= 5
    frames = _frames(lab.name)
    for values, frame in zip(_settings(lab), frames, strict=True):
        _check(lab, values, frame)
        assert frame.progress == 1
    assert len({frame.svg() + frame.summary for frame in frames}) == len(frames)
    assert lab.run(**_settings(lab)[0]).svg() == frames[0].svg()


def _elements(svg):
    return Counter(re.findall(r"<(?:text|use|image|path d)[^>]*>[^<]*", svg))


@_LABS
def test_a_chart_on_a_kept_backdrop_is_the_chart_of_a_fresh_figure(lab):
    for values, narrow in zip(_settings(lab)[:3], (False, False, True), strict=True):
        shown = next(
            x for x in answers(lab, {"values": values, "narrow": narrow}) if x and "code" in x
        )
        frames = lab.frames(**values)
        fresh = scene(
            lab, values, next(x for x in frames if x.progress >= shown["progress"]), narrow
        )
        assert _elements(shown.get("svg", "")) == _elements(fresh.get("svg", "")), values


@_LABS
def test_text_is_legible_and_fits_at_both_widths(lab):
    first, *others = _frames(lab.name)
    _check_layout(first.figure, WIDE)
    for frame in filter(chart_of, [first, *others]):
        _check_layout(frame.figure, NARROW)


@pytest.mark.parametrize("name", diagrams())
def test_a_diagram_is_legible_and_described(name):
    diagram = labs.diagram(name)
    for width in (WIDE, NARROW):
        _check_layout(diagram.figure, width)
    assert len(diagram.alt) > 60 and len(diagram.caption) > 60


@_LABS
def test_a_converse_says_where_it_holds(lab):
    for line in (line for ax in _frames(lab.name)[0].figure.axes for line in ax.lines):
        label = line.get_label()
        if same_color(line.get_color(), CONVERSE["color"]) and not label.startswith("_"):
            assert label.endswith(("at this p)", "(exact)")), label


def _value(word):
    """A printed number, and half a unit of its last digit."""
    digits, scale = word.rstrip("%").replace(",", ""), 0.01 if word.endswith("%") else 1
    mantissa, _, power = digits.partition("e")
    places = len(mantissa.partition(".")[2]) - int(power or 0)
    return float(digits) * scale, 0.5001 * 10.0**-places * scale


def _said(frame):
    """The numbers in the summary and on the board."""
    texts = [frame.summary, *(cell.text for cell in (cells_of(frame.board) if frame.board else []))]
    words = (
        " ".join(texts)
        .replace(" × 10⁻", "e-")
        .translate(str.maketrans("−⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    )
    return np.array([_value(word)[0] for word in _NUMBER.findall(words)])


def _unshown(lines, frame, settings):
    """The printed lines whose last numbers the lab does not show, in series of the same words.

    A series must be in the lab's words or markers, or be one whole curve in order, or lie on one
    curve at the x that each line starts with. A lone number may lie on a curve at a setting.
    """
    axes = chart.axes if (chart := chart_of(frame)) else []
    curves = [np.asarray(line.get_xydata(), dtype=float).T for ax in axes for line in ax.lines]
    stated = [*_said(frame), *(y[0] for _, y in curves if len(set(y)) == 1)]
    curves = [curve[:, np.argsort(curve[0], kind="stable")] for curve in curves if curve.size > 2]
    unshown = []
    for _, group in itertools.groupby(lines, lambda line: _NUMBER.sub("", line)):
        series = list(group)
        numbers = [list(map(_value, _NUMBER.findall(line))) for line in series]
        values, slack = np.transpose([each[-1] for each in numbers])
        places = [[each[0][0] for each in numbers]] if len(numbers[0]) > 1 else settings
        options = [y for _, y in curves if len(y) == len(values)]
        options += [np.interp(at, x, y, np.nan, np.nan) for x, y in curves for at in places]
        if places is settings:
            options += [y[np.abs(x - at).argmin()] for x, y in curves for at in settings]
        if len(values) <= 4 or not curves:
            options.append([min(stated, key=lambda x: abs(x - v), default=np.nan) for v in values])
        if not any((np.abs(option - values) <= slack).all() for option in options):
            unshown += series
    return unshown


def _results(lab, values):
    """The lines with a number that the lab's code prints."""
    code, printed = lab.code(**lab._read(values)), io.StringIO()
    assert not re.search(r"[. ]_\w", code) and "labs" not in code
    with contextlib.redirect_stdout(printed):
        exec(code, {})
    return [line for line in printed.getvalue().splitlines() if _NUMBER.search(line)]


@_LABS
@pytest.mark.parametrize(
    "which",
    [
        pytest.param(lambda cases: [cases[0], cases[-1]], id="first-and-last"),
        pytest.param(lambda cases: cases[1:-1], id="others", marks=pytest.mark.slow),
    ],
)
def test_the_code_uses_public_names_and_prints_what_the_lab_shows(
    lab, which, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    for place, values in which(list(enumerate(_settings(lab)))):
        frame, results = _frame(lab.name, place), _results(lab, values)
        assert results
        settings = [x for x in (lab.defaults | values).values() if isinstance(x, int | float)]
        assert not _unshown(results, frame, settings), (frame.summary, values)


def _corners(lab):
    """Every number at its least, and then at its most. The trials stay few."""
    numbers = [x for x in lab.controls if isinstance(x, labs.Slider | labs.Position)]
    return [{x.name: x.stops[end] for x in numbers} | _settings(lab)[0] for end in (0, -1)]


@pytest.mark.slow
@_LABS
def test_the_code_runs_in_the_corners(lab, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for values in _corners(lab):
        results = _results(lab, values)
        assert results and not re.search(r"\b(nan|inf)\b", " ".join(results)), values


def test_a_number_from_elsewhere_on_a_curve_is_not_shown():
    ax = labs.new_axes("n", "error", (0, 4), (0, 1))
    ax.plot([1, 2, 3], [0.75, 0.25, 0.05])
    frame = labs.Frame(ax.figure, "It is 0.5.")
    assert not _unshown(["1 test: 0.75", "it is 0.5", "here it is 0.25"], frame, [2])
    for wrong in (["1 test: 0.25"], ["it is 0.75"], ["1 test: 0.25", "2 test: 0.75"]):
        assert _unshown(wrong, frame, [2]) == wrong


@_LABS
def test_ends_of_every_control(lab):
    for control in lab.controls:
        for values in ({control.name: value} for value in _ends(control)):
            try:
                _check(lab, values, next(lab.frames(**values)))
            except labs.ControlError as error:
                # A choice of law may not suit the numbers that are typed beside it.
                assert isinstance(control, labs.Text | labs.File | labs.Choice)
                assert error.control == control.name or "law" in values
    for values in _corners(lab):
        _check(lab, values, next(lab.frames(**values)))


@_LABS
def test_wrong_values_name_their_control(lab):
    for name in [*lab.defaults, "nonsense"]:
        for value in (None, -1e99, {"a": 1}, [[-1]]):
            with pytest.raises(labs.ControlError) as caught:
                lab.run(**{name: value})
            assert caught.value.control == name


def _is_hands_on(name):
    frame = _frames(name)[0]
    return bool(frame.handles or (frame.board and any(map(action_of, cells_of(frame.board)))))


def test_every_chapter_has_a_lab_that_answers_the_pointer():
    assert sum(map(_is_hands_on, labs.catalog())) >= 20
    for name in ["welcome", *book.CHAPTERS]:
        assert any(map(_is_hands_on, book.lab_names(name))), name


@pytest.mark.parametrize(("call", "known"), [("show", labs.catalog), ("diagram", diagrams)])
def test_every_lab_and_diagram_is_in_the_book(call, known):
    used = {each for name in book.NOTEBOOKS for each in book.lab_names(name, f"labs.{call}(")}
    assert used == set(known())
