"""From a network and its settings to a `Result`."""
