"""Which model do the ties prefer? Fit the rivals, score them and judge."""
