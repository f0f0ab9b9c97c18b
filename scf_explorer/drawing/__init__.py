"""What the page and the figures both draw from: positions, colours and order."""
