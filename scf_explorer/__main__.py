"""`python -m scf_explorer`: the same as `scf-explorer`."""

from scf_explorer.cli import program

raise SystemExit(program())
