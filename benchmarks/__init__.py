"""tassign beside CP-SAT and the papers' own models, on the same workbooks. Run `python -m benchmarks --help`."""
