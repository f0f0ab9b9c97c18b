"""Saved runs. docs/saved-runs.md defines the format."""
