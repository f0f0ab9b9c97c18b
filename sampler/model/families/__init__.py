"""One edge family a file. `interface` says what each provides, and `sampler.model.family` alone imports them."""
