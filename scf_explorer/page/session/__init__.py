"""One tab's chains, and the painting of them."""
