"""How a run of tassign stands against its rivals, in words."""

from collections.abc import Iterator, Sequence

from benchmarks.measure import Run
from benchmarks.medians import direction
from benchmarks.solvers import PAPERS
from tassign_core.words import figure


def rivals(run: Run, runs: Sequence[Run]) -> Iterator[tuple[str, list[Run]]]:
    """The better of the papers' models, CP-SAT, and the other checkout at the same limit."""
    others = [other for other in runs if other.case == run.case and other.status != "not modelled"]
    if papers := [other for other in others if other.solver in PAPERS]:
        yield "the paper's model", papers
    yield from ((other.label, [other]) for other in others if other.solver == "cpsat")
    if beside := [other for other in others if other.solver == "beside"]:
        # Whichever of the two ends with a proof is not run again at a longer limit.
        limit = max(other.time_limit for other in beside if other.time_limit <= run.time_limit)
        yield from ((other.label, [other]) for other in beside if other.time_limit == limit)


def standing(run: Run, baselines: Sequence[Run]) -> str:
    """Of the plan: the shortfall counts first, and then the objective."""
    planned = [other for other in baselines if other.objective is not None]
    disproved = any(other.status == "infeasible" for other in baselines)
    if any(other.status == "fails the audit" for other in baselines):
        return "its plan fails the audit"
    if run.objective is None:
        proofs = run.status == "infeasible", disproved
        if planned or proofs == (False, True):
            return "CONTRADICTS its plan" if run.status == "infeasible" else "behind: no answer"
        return "matches" if all(proofs) else "ahead: it has no proof" if any(proofs) else "no answer from either"
    if floors := [other.bound for other in baselines if other.status == "bound" and other.bound is not None]:
        return f"{run.objective / max(floors) - 1:.2%} above its proved bound"
    if not planned:
        return "CONTRADICTS its proof" if disproved else "ahead: it has no plan"
    if lead := round(min(other.shortfall for other in planned) - run.shortfall, 3):
        return f"{_lead(lead, 'ahead', 'behind')} in shortfall"
    theirs = [other.objective or 0 for other in planned if other.shortfall == run.shortfall]
    sign = direction([run, *baselines])
    if not sign and any(objective != run.objective for objective in theirs):
        return "no bound to judge by"
    return _lead(min(sign * (run.objective - objective) for objective in theirs), "ahead", "behind")


def bound_standing(run: Run, baselines: Sequence[Run]) -> str:
    """Empty unless both have a bound on plans of the same shortfall."""
    theirs = [other.bound for other in baselines if other.bound is not None and other.shortfall == run.shortfall]
    if run.bound is None or not theirs:
        return ""
    sign = direction([run, *baselines])
    if not sign and any(bound != run.bound for bound in theirs):
        return ""
    return _lead(min(sign * (bound - run.bound) for bound in theirs), "tighter", "looser")


def wall_ratio(run: Run, baselines: Sequence[Run]) -> str:
    """Empty unless both reached the same proof."""
    same = [other.wall_seconds for other in baselines if other.status == run.status and run.is_proved]
    return f"{run.wall_seconds / min(same):.2f}" if same else ""


def _lead(amount: float, better: str, worse: str) -> str:
    amount = round(amount, 3)
    return f"{better if amount > 0 else worse} by {figure(abs(amount))}" if amount else "matches"
