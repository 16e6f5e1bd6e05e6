"""A second Python for tests of what happens between processes."""

import sys


def python_running(code):
    """A command line. The path is handed over in it, as the Python of the Windows installer ignores PYTHONPATH."""
    return [sys.executable, "-c", f"import sys; sys.path[:] = {sys.path!a}\n{code}"]
