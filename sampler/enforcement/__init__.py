"""How a chain is kept to the constraint: by the paper's draw or by the threshold."""
