"""The built add-in's VBA, running in pyOpenVBA's interpreter. Only the calls that leave Excel are replaced."""

import re
from functools import cache

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

_CONTROL = "Public Tag As String\n"
_SHELL = """\
Function Run(command, style, waits)
    If Refusal <> 0 Then Err.Raise Refusal, , "Refused"
    Debug.Print command
    CancelKeyWhileRunning = CancelKey
    Application.EnableEvents = False ' as a Python that is killed while writing would leave them
    Application.Calculation = xlCalculationManual
    Run = 0
End Function
"""
_SERVER = """\
Function CallUDF(moduleName, functionName, arguments, book, caller)
    CallUDF = moduleName & "." & functionName & "/" & (UBound(arguments) + 1) & " for " & book.Name
End Function
"""
_SYSTEM = """\
Public Refusal As Long, CancelKey As Long, CancelKeyWhileRunning As Long
Sub StartAsExcelDoes()
    CancelKey = xlInterrupt
    CancelKeyWhileRunning = xlInterrupt
End Sub
Sub RefuseWith(number)
    Refusal = number
End Sub
Function WScript()
    Set WScript = New FakeShell
End Function
Function XLPy()
    Set XLPy = New FakeServer
End Function
Function FileExistsOnWindows(path)
    FileExistsOnWindows = Not path Like "*gone*"
End Function
Function ReadFile(path)
    ReadFile = ""
End Function
Function Environ(variable)
    Environ = "{folder}"
End Function
Function AppleScriptTask(script, handler, parameters)
    Debug.Print script & "|" & parameters
    AppleScriptTask = ""
End Function
Sub Click(callback, tag)
    Dim control As New IRibbonControl
    control.Tag = tag
    Application.Run callback, control
End Sub
"""
_REPLACED = "WScript|XLPy|FileExistsOnWindows|ReadFile"
_UNKNOWN_TO_THE_INTERPRETER = {
    "Application.Hwnd": "4242",
    "Application.Path": '"/Office/Excel.app"',
    "Application.Caller": "Empty",
    "Application.EnableCancelKey": "CancelKey",
    "Kill LOG_FILE": "",
}


@cache
def modules(addin):
    with ExcelFile(addin) as file:
        return {name: file.get_module(name).replace("\r\n", "\n") for name in file.module_names()}


def excel_with(addin, mac=False, temp="/home"):
    """An Excel with the add-in loaded and an empty workbook in front. `console` gets each command that it starts."""
    excel = ExcelApplication.open(addin, with_vba=False)  # with it, a module that does not parse is dropped in silence
    for name, source in {"IRibbonControl": _CONTROL, "FakeShell": _SHELL, "FakeServer": _SERVER}.items():
        excel.add_module(source, name=name, kind="class")
    excel.add_module(_SYSTEM.format(folder=temp), name="System")
    for name, source in modules(addin).items():
        if name not in ("ThisWorkbook", "Sheet2"):
            source = re.sub(rf"(?ms)^Function ({_REPLACED})\(.*?^End Function\n", "", source)
            source = re.sub(r"(?m)^(#.*?) '.*", r"\1", source)  # the interpreter takes no comment on a directive
            for unknown, value in _UNKNOWN_TO_THE_INTERPRETER.items():
                source = source.replace(unknown, value)
            excel.add_module(f"#Const Mac = {mac}\n{source}", name=name)
    excel.add_workbook()
    excel.run("StartAsExcelDoes")
    return excel


def command_line(addin, words, temp=r"C:\Temp"):
    """What a press gives Windows to run. Python's standard error goes to a log in `temp`."""
    excel = excel_with(addin, temp=temp)
    excel.run("Press", words)
    (command,) = excel.console
    return command
