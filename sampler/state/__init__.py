"""A labelled network and its counts. Nothing here knows a probability."""
