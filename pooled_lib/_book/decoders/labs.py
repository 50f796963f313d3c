"""The labs of "Decoders that run"."""

import itertools
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from itertools import islice

import numpy as np

from ... import Population, bounds, decoders, designs, observe
from ..._support.checks import Floats, Ints
from ...decoders._answer import checked, model_of
from ...decoders._passing import amp, denoiser
from ...labs import Frame, Handle, Lab, Preset, backdrop, plot, streams
from ...labs.boards import Board, Cell, Tray
from ...labs.controls import Choice, Position, Seed, Slider
from ...labs.style import ACHIEVABLE, CONVERSE, INK, LEADING, SIMULATED
from ...labs.words import counted, percent
from ...noise import Gaussian
from .. import _code, _inputs

_FORTY = Population([20, 20])
_STEPS = 12


@lru_cache(maxsize=4)
def _passing(n: int, seed: int) -> tuple[Ints, Ints, Floats]:
    """The truth, the design, and each round's beliefs that an item has the second label."""
    rng = np.random.default_rng(seed)
    truth, design = _FORTY.sample(rng), designs.bernoulli(n, _FORTY.p, rng=rng)
    centred = (design - design.mean(axis=1, keepdims=True)) / np.sqrt(n / 4)
    target = (observe(design, truth, 2)[:, 1] - design.sum(axis=1) / 2) / np.sqrt(n / 4)
    # The chapter's own few lines, so that the reader can follow each number.
    beliefs = [np.full(_FORTY.p, 0.5)]
    echo = np.zeros(n)
    for _ in range(_STEPS):
        residual = target - centred @ beliefs[-1] + echo
        seen, blur = beliefs[-1] + centred.T @ residual, np.mean(residual**2) + 1e-9
        beliefs.append((1 + np.tanh((seen - 0.5) / blur / 2)) / 2)
        echo = residual * np.sum(beliefs[-1] * (1 - beliefs[-1])) / (n * blur)
    return truth, design, np.array(beliefs)


def _belief(item: int, belief: float, is_wrong: bool, is_followed: bool) -> Cell:
    text, look, remark = (f"{item}✗", "bad", ", wrong") if is_wrong else (str(item), "", "")
    says = f"item {item}: belief {percent(belief)}{remark}"
    shares = [1 - belief, belief]
    return Cell(text, says=says, shares=shares, look=look, sets={"item": item}, on=is_followed)


def _messages(step: int, n: int, seed: int, item: int) -> Frame:
    truth, design, history = _passing(n, seed)
    beliefs = history[step]
    mine = design[:, item - 1] == 1
    excess = design @ (truth - beliefs)
    wrong = np.abs(beliefs - truth) > 0.5
    items = [_belief(j, beliefs[j - 1], wrong[j - 1], j == item) for j in range(1, _FORTY.p + 1)]
    tests = [
        Cell(
            f"{x:+.1f}".replace("-", "−") if abs(x) >= 0.05 else "0", bar=abs(x) / 4,
            look="simulated" if x > 0 else "converse",
        )
        for x in excess
    ]  # fmt: skip
    parts = [
        Tray("Each item's belief, circle against square. Click an item to follow it.", items, 1.05),
        Tray(
            f"Squares counted less squares expected, in the tests with item {item}",
            list(itertools.compress(tests, mine)), 1.3,
        ),
        Tray("The same in the other tests", list(itertools.compress(tests, ~mine)), 1.3),
    ]  # fmt: skip
    leaning = f"{wrong.sum()} of the beliefs {'leans' if wrong.sum() == 1 else 'lean'}"
    state = f"After {counted(step, 'round')}, {leaning} the wrong way (✗)."
    if not step:
        state = "At first every belief is ½."
    pull = float((mine - design.mean(axis=1)) @ excess)
    pulled = f" The tests pull item {item} toward a {'square' if pull > 0 else 'circle'}, "
    pulled += f"with strength {abs(pull):.1f}."
    settled = np.abs(excess).max() < 0.05
    return Frame(
        None, state + (" The beliefs fit every test." if settled else pulled), board=Board(parts)
    )


def _messages_code(step: int, n: int, seed: int, item: int) -> str:
    return _code.program(f"""
        pop, n, rng = Population([20, 20]), {n}, np.random.default_rng({seed})
        truth, X = pop.sample(rng), designs.bernoulli(n, pop.p, rng=rng)
        A = (X - X.mean(axis=1, keepdims=True)) / np.sqrt(n / 4)
        Az = (observe(X, truth, 2)[:, 1] - X.sum(axis=1) / 2) / np.sqrt(n / 4)
        belief, echo = np.full(pop.p, 0.5), 0
        for _ in range({step}):
            residual = Az - A @ belief + echo
            seen, blur = belief + A.T @ residual, np.mean(residual**2) + 1e-9
            belief = (1 + np.tanh((seen - 0.5) / blur / 2)) / 2
            echo = residual * np.sum(belief * (1 - belief)) / (n * blur)
        print("leaning the wrong way:", np.sum(abs(belief - truth) > 0.5))
    """)


_ROUNDS, _RUNS = 40, 5


def _beliefs(ratio: float, pi: Floats, p: int, sigma2: float, seed: int) -> Iterator[Frame | None]:
    pop = _inputs.typed_population(pi, p)
    rng = np.random.default_rng(seed)
    model = Gaussian(sigma2) if sigma2 > 1e-100 else None
    theory = decoders.state_evolution(pop.proportions, ratio, sigma2=sigma2, iterations=_ROUNDS)
    predicted = np.pad(theory.mislabelled, (0, _ROUNDS + 1 - len(theory.mislabelled)), "edge")
    runs: list[list[float]] = []
    while len(runs) < _RUNS:
        truth, design = pop.sample(rng), designs.bernoulli(round(ratio * p), p, rng=rng)
        problem = checked(pop, design, observe(design, truth, pop.d, model, rng), model)
        system = model_of(problem)
        runs.append([])
        for log_odds, _ in islice(amp.rounds(system), _ROUNDS + 1):
            labels = problem.used[denoiser.scores(log_odds).argmax(axis=0)]
            runs[-1].append(float((labels != truth).mean()))
            yield None
        if len(runs) not in (1, _RUNS):
            continue
        ax = plot.chart(
            "round",
            "share of items mislabelled",
            (0, _ROUNDS),
            (-0.02, 0.52 if pop.d == 2 else 0.7),
            legend_rows=2,
        )
        lines = ax.plot(np.transpose(runs), color=SIMULATED, linewidth=1, alpha=0.75)
        lines[0].set_label("AMP, one line for each run (simulation)")
        ax.plot(predicted, **{**LEADING, "linewidth": 2.4}, label="state evolution (leading term)")
        ends = [run[-1] for run in runs]
        yield Frame(
            plot.legend(ax),
            f"State evolution predicts {predicted[10]:.1%} wrong after 10 rounds, and "
            f"{predicted[-1]:.1%} after {_ROUNDS}. The runs end between {min(ends):.1%} and "
            f"{max(ends):.1%}.",
            len(runs) / _RUNS,
        )


def _beliefs_code(ratio: float, pi: Floats, p: int, sigma2: float, seed: int) -> str:
    return _code.program(
        _code.population(_inputs.typed_population(pi, p)),
        f"""
        pi, ratio = pop.proportions, {ratio}
        theory = decoders.state_evolution(pi, ratio, sigma2={sigma2}, iterations={_ROUNDS})
        print(f"predicted to end with {{theory.mislabelled[-1]:.1%}} wrong")
        """,
    )


_DECODERS: dict[str, Callable[..., decoders.Estimate]] = {
    "amp": partial(decoders.amp, iterations=60),
    "ep": partial(decoders.ep, iterations=40),
    "convex": decoders.convex,
    "decode": partial(decoders.decode, effort=0.02),
}
_NAMES = {"amp": "AMP", "ep": "EP", "convex": "the linear program", "decode": "low-effort decode"}
_RARER = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5)
_TOP = 0.7
_DOTS = 150
_FRAMES = (4, 20, 60, 150)
_ACROSS = 34


@cache
def _easy() -> Floats:
    return np.array([decoders.amp_threshold([1 - share, share]) for share in _RARER])


@cache
def _possible(p: int) -> Floats:
    pops = [Population.from_proportions([1 - share, share], p) for share in _RARER]
    return np.array([bounds.fano_tests(pop, 0.05, q=0.5).tests / p for pop in pops])


def _phases(decoder: str, p: int, seed: int, share: float, ratio: float) -> Iterator[Frame | None]:
    rng = np.random.default_rng(seed)
    dots = streams.results((__name__, decoder, p, seed))
    pop, n = _instance(p, share, ratio)
    own = np.random.default_rng([seed, 0])
    truth, design = pop.sample(own), designs.bernoulli(n, p, rng=own)
    guess = _DECODERS[decoder](pop, design, observe(design, truth, 2)).labels
    known = len(dots)
    for trial in range(1, _DOTS + 1):
        rare = int(rng.integers(round(_RARER[0] * p), p // 2 + 1))
        tests = int(rng.integers(round(0.03 * p), round(_TOP * p)))
        if trial > len(dots):
            there = Population([p - rare, rare])
            errors = streams.failures(there, tests, _DECODERS[decoder], range(1), [seed, trial])
            dots.append((rare / p, tests / p, errors))
        if trial < known:
            continue
        if trial == known or trial in _FRAMES:
            yield _draw_phases(np.array(dots[:trial]), decoder, n, truth, guess)
        else:
            yield None


def _instance(p: int, share: float, ratio: float) -> tuple[Population, int]:
    return Population.from_proportions([1 - share, share], p), round(ratio * p)


def _phases_code(decoder: str, p: int, seed: int, share: float, ratio: float) -> str:
    pop, n = _instance(p, share, ratio)
    effort = "".join(f", {k}={v}" for k, v in getattr(_DECODERS[decoder], "keywords", {}).items())
    return _code.program(
        _code.population(pop),
        f"""
        rng = np.random.default_rng([{seed}, 0])
        truth, design = pop.sample(rng), designs.bernoulli({n}, pop.p, rng=rng)
        answer = decoders.{decoder}(pop, design, observe(design, truth, 2){effort})
        print("labels wrong:", np.sum(answer.labels != truth))
        """,
    )


@backdrop
def _phase_axes(p: int) -> tuple[plot.Axes, plot.Axes]:
    ax = plot.chart(
        "share of the rarer label", "tests per item, n / p", (0.02, 0.65), (0, _TOP),
        legend_rows=4, height=2.3, xticks=(0.1, 0.2, 0.3, 0.4, 0.5),
    )  # fmt: skip
    ax.grid(False)
    easy = np.maximum(_easy(), _possible(p))
    ax.fill_between(_RARER, easy, _TOP, color=ACHIEVABLE["color"], alpha=0.1, linewidth=0)
    ax.plot(_RARER, _easy(), **LEADING, label="AMP's threshold (leading term)")
    plot.floor(ax, _RARER, _possible(p), "needed for 5% error (Fano, at this p)")
    plot.name_region(ax, 0.52, 0.58, "easy", ACHIEVABLE)
    plot.name_region(ax, 0.52, 0.35, "hard", LEADING)
    plot.name_region(ax, 0.52, 0.08, "impossible", CONVERSE)
    last = (p - 1) // _ACROSS
    below = plot.canvas(plot.figure_of(ax), (-1, _ACROSS), (last + 0.8, -2), 0.12 * (last + 2.8))
    plot.write(below, _ACROSS / 2 - 0.5, -1.5, "your instance, with a cross on each mistake")
    return ax, below


def _draw_phases(dots: Floats, decoder: str, n: int, truth: Ints, guess: Ints) -> Frame:
    p = len(truth)
    won = dots[:, 2] == 0
    ax, below = _phase_axes(p)
    possible = _possible(p)
    ax.plot(*dots[won, :2].T, "o", color=SIMULATED, markersize=4.5, label="a trial that succeeded")
    ax.plot(*dots[~won, :2].T, "x", color=INK, markersize=4, alpha=0.6, label="a trial that failed")
    above = dots[:, 1] > np.interp(dots[:, 0], _RARER, np.maximum(_easy(), possible))
    hard = ~above & (dots[:, 1] > np.interp(dots[:, 0], _RARER, possible))
    row, column = np.divmod(np.arange(p), _ACROSS)
    plot.items(below, truth, column, row, size=6.5)
    wrong = guess != truth
    below.plot(column[wrong], row[wrong], "x", color=INK, markersize=7, mew=1.5, zorder=5)
    return Frame(
        plot.legend(ax),
        f"At the marker, with {n} tests of {p} items, {_NAMES[decoder]} gets "
        f"{counted(int(wrong.sum()), 'label')} wrong. Elsewhere it solved {won[above].sum()} of "
        f"{above.sum()} problems in the easy region, and {won[hard].sum()} of {hard.sum()} in the "
        "hard one.",
        len(dots) / _DOTS,
        handles=[Handle(ax, "share", "ratio")],
    )


LABS = [
    Lab(
        "messages",
        "Pass the messages",
        [
            Slider("step", "Round", range(_STEPS + 1), 1),
            Slider("n", "Tests n", range(12, 41, 4), 32),
            Seed(),
            Position("item", "The item to follow", range(1, _FORTY.p + 1), 1),
        ],
        [
            Preset("Where does it start?", {"step": 0}),
            Preset("Where does it end?", {"step": _STEPS}),
            Preset("What if there are too few tests?", {"step": _STEPS, "n": 16}),
        ],
        _messages,
        _messages_code,
        timeline="step",
    ),
    Lab(
        "beliefs",
        "Beliefs settling",
        [
            Slider("ratio", "Tests per item n / p", tuple(k / 50 for k in range(10, 41)), 0.52),
            _inputs.proportions("0.5, 0.5", 3),
            Slider("p", "Items p", (200, 500, 1000, 2000), 1000),
            Slider("sigma2", "Noise σ²", (0.0, 0.001, 0.003, 0.01, 0.03), 0.0),
            Seed(),
        ],
        [
            Preset("What if there are too few tests?", {"ratio": 0.4}),
            Preset("And plenty?", {"ratio": 0.6}),
            Preset("Do three labels need more?", {"ratio": 0.44, "pi": "1/3 1/3 1/3"}),
            Preset("What does noise do?", {"sigma2": 0.01}),
        ],
        _beliefs,
        _beliefs_code,
        more=["p"],
    ),
    Lab(
        "phases",
        "Impossible, hard and easy",
        [
            Choice("decoder", "Decoder", _NAMES, "amp"),
            Slider("p", "Items p", (100, 200, 300), 200),
            Seed(),
            Position(
                "share", "Share of the rarer label", tuple(k / 100 for k in range(2, 51)), 0.3
            ),
            Position("ratio", "Tests per item", tuple(k / 100 for k in range(4, 69)), 0.32),
        ],
        [
            Preset("Is the linear program as good?", {"decoder": "convex"}),
            Preset("Does EP reach further?", {"decoder": "ep"}),
            Preset("Can a search enter the hard region?", {"decoder": "decode", "p": 100}),
        ],
        _phases,
        _phases_code,
    ),
]
