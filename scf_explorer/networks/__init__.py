"""Networks with named nodes: the type, the bundled ones and the generated ones."""
