"""Seeded workbooks of several kinds and any size. Run `python -m benchmarks.generate --help`."""
