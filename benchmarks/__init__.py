"""tassign beside the papers' own models, on the same workbooks. Run `python -m benchmarks --help`."""
