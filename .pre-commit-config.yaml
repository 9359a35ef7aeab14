# Turn on with `.venv/bin/pre-commit install`. The hooks use the locked tools, as CI does.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff and mypy
        entry: make lint
        language: system
        pass_filenames: false
        types_or: [python, jupyter, markdown, toml]
