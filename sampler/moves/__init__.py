"""One kind of move a file. Moves propose, and `sampler.chain.step` accepts or undoes.

docs/derivations.md derives each Hastings ratio, and docs/architecture.md shows how to call a move from Python.
"""
