"""The explorer in a browser or a notebook."""
