"""`python -m tassign`, for when the `tassign` command is not on the PATH."""

from tassign_core.cli import main

main()
