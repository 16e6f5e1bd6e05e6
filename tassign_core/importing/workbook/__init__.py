"""The workbook as an import sees it: what is there already, and how rows and columns are added."""
