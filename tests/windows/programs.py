"""Small programs that the installer's tests run on Windows' Python. Usage: programs.py NAME ARGUMENT..."""

import ctypes
import json
import runpy
import subprocess
import sys


def excel():
    """A window of Excel's class, until standard input closes."""
    import win32gui

    kind = win32gui.WNDCLASS()
    kind.lpszClassName, kind.lpfnWndProc = "XLMAIN", {}
    win32gui.CreateWindow(win32gui.RegisterClass(kind), "Book1 - Excel", 0, 0, 0, 1, 1, 0, 0, 0, None)
    print("ready", flush=True)
    sys.stdin.read()


def shell(line):
    """Start a command line exactly as it is given, as VBA and File Explorer do."""
    sys.exit(subprocess.call(line, stdin=sys.stdin, stdout=sys.stdout, stderr=sys.stderr))


def shortcut(path):
    """Print the command line that a shortcut starts."""
    import pythoncom
    from win32com.shell import shell

    link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.QueryInterface(pythoncom.IID_IPersistFile).Load(path)
    print(json.dumps(f'"{link.GetPath(0)[0]}" {link.GetArguments()}'))


def pytest(libraries, *arguments):
    """pytest is not part of the installation, so it comes from another folder."""
    assert ctypes.cdll.kernel32.GetACP() == 1252  # or mistakes of encoding would not show
    del sys.modules["_winapi"].CopyFile2  # Wine 8 lacks it, and without it shutil copies by reading and writing
    sys.path.append(libraries)
    sys.argv = ["pytest", *arguments]
    runpy.run_module("pytest", run_name="__main__")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
