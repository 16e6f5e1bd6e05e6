"""Several runs of one solver on one case, as one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from benchmarks.measure import Run


def direction(runs: Iterable[Run]) -> int:
    """1 if higher is better and -1 if lower is, as bounds lie beyond plans. 0 if these runs do not show which."""
    runs = list(runs)
    pairs = ((a.bound, b.objective) for a in runs for b in runs if a.shortfall == b.shortfall)
    leads = [bound - objective for bound, objective in pairs if bound is not None and objective is not None]
    widest = max(leads, key=abs, default=0)
    return (widest > 0) - (widest < 0)


def median_run(runs: Sequence[Run]) -> Run:
    """The middle plan, with the medians of the bounds, times and memory. Of two middle plans or bounds, the worse."""
    sign = direction(runs)

    def merit(run: Run) -> tuple[bool, float, float, bool]:
        return run.objective is not None, -run.shortfall, sign * (run.objective or 0), run.is_proved

    middle = sorted(runs, key=merit)[(len(runs) - 1) // 2]
    bounds = [run.bound for run in runs if run.bound is not None and run.shortfall == middle.shortfall]
    bounds.sort(key=lambda bound: -sign * bound)
    firsts = [run.first_plan_seconds for run in runs if run.first_plan_seconds is not None]
    peaks = [run.peak_megabytes for run in runs if run.peak_megabytes is not None]
    return replace(
        middle,
        bound=bounds[(len(bounds) - 1) // 2] if bounds else None,
        first_plan_seconds=median(firsts) if middle.timeline else None,
        wall_seconds=median(run.wall_seconds for run in runs),
        peak_megabytes=median(peaks) if peaks else None,
    )
