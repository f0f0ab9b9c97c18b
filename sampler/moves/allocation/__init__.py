"""Ways to divide a set of nodes between two clusters, which several moves share."""
