#!/bin/sh
# Installs or upgrades tassign on a Mac, from the folder that holds this file. It needs no Python and no administrator:
# uv brings a Python of its own. Usage: sh addin/mac/install.sh
set -eu

fail() {
    echo "$1" >&2
    exit 1
}

project=$(cd "$(dirname "$0")/../.." && pwd)
[ -f "$project/pyproject.toml" ] || fail "Run this from inside the unpacked tassign folder, which it installs."

uv=$(command -v uv || echo "$HOME/.local/bin/uv")
if [ ! -x "$uv" ]; then
    echo "Fetching uv, which installs Python programs."
    installer=$(curl -LsSf https://astral.sh/uv/install.sh) ||
        fail "uv could not be fetched. Check the internet connection, and paste the line again."
    echo "$installer" | UV_INSTALL_DIR="$HOME/.local/bin" sh
fi

echo "Installing tassign. This takes a few minutes."
# Only uv's own Pythons: on a new Mac, even asking Apple's for its version opens a dialog about developer tools.
export UV_PYTHON_PREFERENCE="${UV_PYTHON_PREFERENCE:-only-managed}"
"$uv" tool install --python 3.12 --reinstall --force --compile-bytecode "$project" ||
    fail "tassign could not be installed, for the reason above."
"$uv" tool update-shell >/dev/null 2>&1 || true # lets new terminals find the command; the add-in works without

"$("$uv" tool dir --bin)/tassign" addin install
