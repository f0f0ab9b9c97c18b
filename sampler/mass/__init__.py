"""The mass of one state as a probability of the ties, with every constant in, so that models compare."""
