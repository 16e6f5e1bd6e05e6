"""The one place that imports xlwings, so that tassign never ends a process that it did not start.

On Windows, xlwings runs `taskkill /F` on every Excel that has no workbook window, such as one that shows a survey in
Protected View. It does so whenever Python exits, and in `App.quit` and `App.kill`, each time through `Apps.cleanup`.
"""

import sys

import xlwings as xw

__all__ = ["xw"]

if windows_engine := sys.modules.get("xlwings._xlwindows"):
    windows_engine.Apps.cleanup = staticmethod(lambda: None)
