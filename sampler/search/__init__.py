"""Where chains begin. A start never changes what is sampled, only how soon it is found."""
