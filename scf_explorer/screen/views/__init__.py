"""Each plot's layers, and the pictures that fill them."""
