"""The settings of Windows and Office that keep the add-in from loading, or from starting Python."""

import sys
from collections.abc import Callable, Iterator

Lookup = Callable[[str, str], object]  # (registry key, value name) -> the value, or None

CHILD_PROCESS_RULE = "Block all Office applications from creating child processes"

_RULE_ID = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_BLOCKING_MODES = ("1", "6")  # block, and block with a warning; 2 only audits
_RULE_KEYS = (  # from group policy, and set on this computer
    r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"HKEY_LOCAL_MACHINE\Software\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
)
_INTUNE_KEY = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender\Policy Manager"
_OFFICE_KEYS = (  # a policy overrides the user's own choice; 16.0 is every Office since 2016
    r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Office\16.0",
    r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0",
    r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0",
)
_OFFICE_SWITCHES = {
    ("Common", "VBAOff"): "Disable VBA for Office applications",
    (r"Common\Security", "RequireAlwaysOnMacroSig"): (
        "Require trusted publisher signatures for macros that are always loaded"
    ),
    (r"Excel\Security", "DisableAllAddins"): "Disable all Application Add-ins",
    (r"Excel\Security", "RequireAddinSig"): "Require Application Add-ins to be signed by Trusted Publisher",
}
_UNSIGNED_MACROS_REFUSED = (3, 4)  # values of VBAWarnings


def registry_value(key: str, name: str) -> object:
    """None if it is not there, or may not be read."""
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        try:
            with winreg.OpenKey(getattr(winreg, hive), path) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


def blocking_settings(lookup: Lookup = registry_value) -> Iterator[str]:
    """Each by the name that an administrator would look for."""

    def office(path: str, name: str) -> object:
        return next((value for key in _OFFICE_KEYS if (value := lookup(rf"{key}\{path}", name)) is not None), None)

    from_intune = str(lookup(_INTUNE_KEY, "ASRRules")).lower().split("|")
    by_key = [str(lookup(key, _RULE_ID)) for key in _RULE_KEYS]
    if any(mode in by_key or f"{_RULE_ID}={mode}" in from_intune for mode in _BLOCKING_MODES):
        yield f'Microsoft Defender\'s rule "{CHILD_PROCESS_RULE}"'
    for (path, name), label in _OFFICE_SWITCHES.items():
        if office(path, name) == 1:
            yield f'Office\'s setting "{label}"'
    # Excel's start-up folder is a trusted location, so the macro setting counts only once those are turned off.
    untrusted = office(r"Excel\Security\Trusted Locations", "AllLocationsDisabled") == 1
    if untrusted and office(r"Excel\Security", "VBAWarnings") in _UNSIGNED_MACROS_REFUSED:
        yield 'Office\'s setting "Disable all Trusted Locations", with unsigned macros disabled'
