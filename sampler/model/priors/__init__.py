"""One kind of prior a file. `sampler.model.prior` says what each provides, and alone imports them."""
