"""The bundled networks; installed as `scf_explorer.datasets`."""
