"""The style sheet, scripts, logo and lessons; installed as `scf_explorer.assets`."""
