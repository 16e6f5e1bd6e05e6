"""Workbooks on disk: reading every format, and writing without disturbing what is there."""
