"""The target. `family`, `prior` and `constraint` each hide one choice from all other code."""
