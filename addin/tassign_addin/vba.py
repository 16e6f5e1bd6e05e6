"""The add-in's VBA: our own modules, the wrappers of the worksheet functions, and a part of xlwings' module."""

import re
from importlib.resources import files

from tassign_addin import functions, repair
from tassign_addin.places import APPLESCRIPT
from tassign_addin.udf import FUNCTIONS, WorksheetFunction
from tassign_core.findings import TassignError

# A formula or a shape in any workbook can call an add-in's procedures, so only those that start Python are kept.
_KEPT = (
    *("ExecuteMac", "ExecuteWindows", "CleanUp", "XLPy", "XLPyCommand", "XLPyLoadDLL", "WScript", "CheckConda"),
    *("FileExists", "FileExistsOnWindows", "FileOrFolderExistsOnMac", "ParentFolder", "ToMacPath", "ReadFile"),
    *("ShowError", "SheetExists", "CreateGUID"),
)

_PATCHES = (
    (r'(Const PROJECT_NAME As String = )"myaddin"', r'\1"tassign"'),
    # Only a button starts a program.
    (r"^(Sub ExecuteMac\(.*\))$", r"\1\n    If Not MayLaunch() Then Exit Sub"),
    (r"^(Function ExecuteWindows\(.*\n.* As Integer)$", r"\1\n    If Not MayLaunch() Then Exit Function"),
    (r"^( +)Declare ", r"\1Private Declare "),
    (r"^ +#If Mac Then\n.* Function system Lib .*\n +#End If\n", ""),
    # The helpers serve for the log file and nothing else.
    (r"^(Function ReadFile\(.*\))$", r'\1\n    If Not FileName Like "*xlwings*.log" Then Exit Function'),
    (r"^(Function ToMacPath\(.*)$", r"\1\n    If InStr(PosixPath, Chr(34)) > 0 Then Exit Function"),
    (r"^ +(KillFileOnMac .*|FileName = ExpandEnvironmentStrings.*)\n", ""),
    # Neither the workbook's folder nor the working folder goes on sys.path. An empty entry would be the latter.
    (r"PYTHONPATH = AddExcelDir & .*", "PYTHONPATH = AddExcelDir"),
    (r" -B -c ", " -B -P -c "),
    # On Windows, xlwings is never imported but through tassign_addin.excel, even if tassign then fails to load.
    (r'import xlwings\.utils;.*?\); " & PythonCommand', '" & PythonCommand'),
    (r"import xlwings\.utils;.*?\);import xlwings; xlwings\.serve", "from tassign_addin.excel import xw; xw.serve"),
    # On a Mac the interpreter comes quoted for the shell, and so its path may hold spaces.
    (r"ToPosixPath\(PYTHON_MAC\)", "PYTHON_MAC"),
    # Our own copy of the AppleScript can be removed without harm to other xlwings add-ins.
    (r'"xlwings-" & XLWINGS_VERSION & "\.applescript"', f'"{APPLESCRIPT}"'),
    (r"To enable RunPython, please run 'xlwings runpython install'", "Please run 'tassign addin install'"),
    (r"Could not find Interpreter!", "The Python that runs tassign has moved or gone. Install tassign again."),
)


def office_text(name: str) -> str:
    """A file of the office folder."""
    return (files("tassign_addin") / "office" / name).read_text(encoding="ascii")


def confined(stock: str) -> str:
    """xlwings' module, cut down so that no workbook has a say in what runs. Its licence stays at the top."""
    stock = stock.replace("\r\n", "\n")
    declarations = _find(r"\A.*?(?=^Public Function RunPython)", stock)
    procedures = [_find(rf"^(?:Public |Private )?(Sub|Function) {name}\(.*?^End \1\n", stock) for name in _KEPT]
    module = "\n".join([declarations, *procedures])
    for pattern, replacement in _PATCHES:
        module, count = re.subn(pattern, replacement, module, flags=re.MULTILINE)
        if not count:
            raise _unknown_xlwings()
    return module


def _find(pattern: str, module: str) -> str:
    if found := re.search(pattern, module, flags=re.MULTILINE | re.DOTALL):
        return found[0]
    raise _unknown_xlwings()


def _unknown_xlwings() -> TassignError:
    return TassignError(
        "The installed xlwings is not a version that tassign can build its add-in from.",
        repair.reinstall(),
    )


def function_module() -> str:
    """What xlwings' Import Functions step would write, and the argument help that it would register."""
    return "\n".join(
        [
            'Attribute VB_Name = "Functions"',
            "' Generated from tassign_addin/functions.py.",
            "Option Explicit\n",
            *map(_wrapper, FUNCTIONS),
            "Sub DescribeFunctions()\n    #If Mac Then\n    #Else",
            *map(_description, FUNCTIONS),
            "    #End If\nEnd Sub\n",
        ]
    )


def _wrapper(function: WorksheetFunction) -> str:
    name = function.name
    parameters = ", ".join(f"Optional {each}" if each in function.optional else each for each in function.arguments)
    # ThisWorkbook, where xlwings would pass the active one: it runs the ".py" sheets of the workbook that it is given.
    call = f'"{functions.__name__}", "{name}", Array({", ".join(function.arguments)}), ThisWorkbook, Application.Caller'
    return f"""\
Function {name}({parameters})
    #If Mac Then
        {name} = Failure("worksheet functions need Excel for Windows. The Solve button works here.")
    #Else
        On Error GoTo failed
        {name} = WithCellErrors(XLPy.CallUDF({call}))
        Exit Function
failed:
        {name} = Failure("Python did not answer. Run 'tassign doctor'. " & Err.Description)
    #End If
End Function
"""


def _description(function: WorksheetFunction) -> str:
    arguments = ", _\n                ".join(map(_literal, function.arguments.values()))
    return f"""\
        Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!{function.name}", Category:="tassign", _
            Description:={_literal(function.help)}, _
            ArgumentDescriptions:=Array( _
                {arguments})"""


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
