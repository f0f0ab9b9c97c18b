"""From what a reader found to a network, by the same rules for every format."""
