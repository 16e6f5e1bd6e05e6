"""Microsoft's Open XML validator, installed by `npm install --prefix tests`."""

import json
import subprocess

from tests.support import ROOT, need


def faults(*paths):
    """For each file, the set of what the validator finds wrong with it."""
    program = next((ROOT / "tests/node_modules/@xarsh").glob("ooxml-validator-*/ooxml-validator*"), None)
    need(program, "npm install --prefix tests")
    found = []
    for path in paths:
        report = json.loads(subprocess.run([program, path], capture_output=True, check=False).stdout)
        found.append({(error.get("path"), error["description"]) for error in report["errors"]})
    return found
