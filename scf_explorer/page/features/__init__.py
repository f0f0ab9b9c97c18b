"""One part of the page a file. Each owns its state, and acts through the session."""
