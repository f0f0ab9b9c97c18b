"""Saved runs and comparisons. docs/saved-runs.md defines the formats."""
