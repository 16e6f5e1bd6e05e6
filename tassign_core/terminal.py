"""What the command line shows. Users' text is printed as it is, never as markup or control codes."""

from __future__ import annotations

import io
import signal
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from tassign_core.findings import Finding
from tassign_core.solving.budget import Budget, Progress

_MOST_FINDINGS = 25  # about a screenful


def plain(text: str) -> str:
    """With a space for each control code."""
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def say(*lines: str, aside: bool = False) -> None:
    """Print to standard output or, for an aside, to standard error."""
    stream = sys.stderr if aside else sys.stdout
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
        stream.reconfigure(encoding="utf-8", errors=stream.errors)  # Windows would use a code page that lacks letters
    encoding = stream.encoding or "utf-8"
    for line in lines:
        print(plain(line).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def list_findings(findings: Iterable[Finding], *, aside: bool = False, in_sheet: bool = False) -> None:
    """`in_sheet`: the Errors sheet has them all, so a long list may be cut short."""
    everything = list(findings)
    shown = everything[:_MOST_FINDINGS] if in_sheet else everything
    for found in shown:
        where = f" at {found.cell}" if found.cell else ""
        say(f"{found.severity}{where}: {found.problem} {found.fix}".strip(), aside=aside)
    if len(everything) > len(shown):
        say(f"... and {len(everything) - len(shown)} more in the Errors sheet.", aside=aside)


@contextmanager
def _display(elapsed: Callable[[], float]) -> Iterator[Callable[[Progress], None]]:
    """A live line on a terminal; in a log, one line for each change."""
    if not sys.stderr.isatty():
        last = None

        def log(progress: Progress) -> None:
            nonlocal last
            if progress != last:
                last = progress
                say(f"[{elapsed():.2f} s] {progress}", aside=True)

        yield log
        return
    from rich import progress as bars
    from rich.console import Console

    columns = bars.SpinnerColumn("line"), bars.TextColumn("{task.description}", markup=False), bars.TimeElapsedColumn()
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as live:
        task = live.add_task("Reading", total=None)
        yield lambda progress: live.update(task, description=plain(f"{progress} (Ctrl-C keeps the best so far)"))


@contextmanager
def watched_budget() -> Iterator[Budget]:
    """A budget that shows its progress, and that Ctrl-C stops. A second Ctrl-C gives up at once."""
    with _display(lambda: budget.elapsed) as show:
        budget = Budget(listener=show)

        def stop(*_: object) -> None:
            budget.stop()
            signal.signal(signal.SIGINT, before)

        before = signal.signal(signal.SIGINT, stop)
        try:
            yield budget
        finally:
            signal.signal(signal.SIGINT, before)
