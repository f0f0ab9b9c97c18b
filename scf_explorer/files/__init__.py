"""Files as such: where ours are, how to write one safely, and how to open a zip without trusting it."""
