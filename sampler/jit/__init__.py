"""How the sampler is compiled. No other folder imports numba."""
