# After `pre-commit install`, each commit passes the same checks as in CI, with the same pinned tools.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and snakefmt
        entry: make lint
        language: system
        pass_filenames: false
        files: (\.(py|ipynb|smk|toml)|Snakefile)$
