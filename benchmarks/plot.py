"""The quality of the best plan against time, one panel for each case."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

from benchmarks.measure import Run
from benchmarks.solvers import NAMES

_COLOURS = {"tassign": "#0072B2", "beside": "#56B4E9", "cpsat": "#009E73", "highs": "#E69F00", "cbc": "#CC79A7"}
_BOUND: dict[str, Any] = {"color": "#666666", "linestyle": ":", "linewidth": 1.2}
_ACROSS = 4
_NO_SEARCH = ("bound", "not modelled")


def plot(path: Path, runs: Sequence[Run]) -> bool:
    """False if no run found a plan, so that there is nothing to draw."""
    cases = list(dict.fromkeys(run.case for run in runs if run.timeline))
    if not cases:
        return False
    across = min(_ACROSS, len(cases))
    down = math.ceil(len(cases) / across)
    figure = Figure(figsize=(max(6, 3.2 * across), 2.4 * down + 0.8), layout="constrained")
    for number, case in enumerate(cases, 1):
        _panel(figure.add_subplot(down, across, number), case, [run for run in runs if run.case == case])
    keys = [Line2D([], [], color=_COLOURS[s], label=NAMES[s]) for s in NAMES if any(r.solver == s for r in runs)]
    keys.append(Line2D([], [], label="best proved bound", **_BOUND))
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys), frameon=False)
    figure.supxlabel("Seconds since the command started", fontsize="medium")
    figure.supylabel("Objective of the best plan", fontsize="medium")
    figure.savefig(path, dpi=110)
    return True


def _panel(axes: Any, case: str, runs: Sequence[Run]) -> None:
    planned = [run for run in runs if run.timeline]
    for run in planned:
        seconds, objectives = zip(*run.timeline, (run.wall_seconds, run.objective), strict=True)
        axes.step(seconds, objectives, where="post", color=_COLOURS[run.solver], marker="o", markevery=[-1], ms=4)
    finals = [run.timeline[-1].objective for run in planned]
    if bounds := [run.bound for run in runs if run.bound is not None]:
        # All bounds lie on one side of all plans, so the nearest is the best whichever way the objective runs.
        finals.append(min(bounds, key=lambda bound: abs(bound - finals[0])))
        axes.axhline(finals[-1], **_BOUND)
    # A first plan can be so poor that it would flatten everything after it.
    margin = max(0.5 * (max(finals) - min(finals)), 0.02 * abs(finals[0]), 0.1)
    axes.set_ylim(min(finals) - margin, max(finals) + margin)
    axes.set_xscale("log")
    axes.set_xlim(0.1, max(10, 1.3 * max(run.wall_seconds for run in runs)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_title(case, fontsize="medium", loc="left")
    if empty := dict.fromkeys(NAMES[run.solver] for run in runs if not run.timeline and run.status not in _NO_SEARCH):
        axes.text(0.03, 0.04, f"no plan: {', '.join(empty)}", transform=axes.transAxes, fontsize="small")
