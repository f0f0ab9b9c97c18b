"""The page in Panel: on a server, or in a notebook."""
