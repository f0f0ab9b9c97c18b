"""Tables, whatever they came in: their cells, their shape, and what each shape means."""
