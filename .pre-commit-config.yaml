# The quick checks of .ci/run. They use the tools of the active environment, so both judge by the same versions.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: lint
        entry: ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: format
        entry: ruff format
        language: system
        types: [python]
      - id: mypy
        name: types
        entry: mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: lint-imports
        name: layers
        entry: lint-imports
        language: system
        types: [python]
        pass_filenames: false
      - id: no-built-files
        name: no installer or add-in is committed
        entry: These are built, not committed.
        language: fail
        files: \.(exe|dll|xlam)$
