# Checked with actionlint by .ci/run. It has not yet been run on GitHub.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        python: ["3.11", "3.12"] # they get PuLP 3 and PuLP 4
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - run: git config --global core.autocrlf false # the tests compare files byte for byte
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: pip install -e ".[test]"
      - run: pytest -n auto -rfEs

  everything:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm # the Debian, and so the Wine and LibreOffice, that .ci/run is written for
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

  installer:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/apt-install nsis
      - run: python3 addin/windows/build.py -o tassign-setup.exe
      - uses: actions/upload-artifact@v4
        with:
          name: tassign-setup
          path: tassign-setup.exe
          compression-level: 0

  installer-on-windows:
    needs: installer
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: tassign-setup
      - name: Install, solve and uninstall
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $folder = "$env:LOCALAPPDATA\Programs\tassign"
          $addin = "$env:APPDATA\Microsoft\Excel\XLSTART\tassign.xlam"
          $setup = Start-Process .\tassign-setup.exe /S -Wait -PassThru
          Get-Content "$env:TEMP\tassign-setup.log"
          if ($setup.ExitCode -ne 0 -or -not (Test-Path $addin)) { throw "Setup ended with $($setup.ExitCode)." }
          & "$folder\tassign.cmd" new timetable plan.xlsx --example
          & "$folder\tassign.cmd" solve plan.xlsx
          Start-Process "$folder\uninstall.exe" /S -Wait
          if ((Test-Path $folder) -or (Test-Path $addin)) { throw "The uninstaller left files behind." }

  one-line-on-mac:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - run: sh addin/mac/install.sh
