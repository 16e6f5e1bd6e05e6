"""Surveys and registrars' listings, turned into edits of the input sheets."""
