"""The adjacency matrix, ordered by cluster."""

from scf_explorer.figures.grid import node_grid
from scf_explorer.figures.legend import shade_key, typical_edges
from scf_explorer.figures.scene import Plot, Scene


def plan(scene: Scene, width: float) -> Plot:
    shown, keys = scene.shown, []
    network, shades = shown.network, shown.adjacency()
    if len(shades) < network.node_count:
        keys.append(shade_key("Ties in a cell", [("none", 0.0), ("some", 0.5), ("most", 1.0)]))
    elif shown.reads_weights:
        edges = typical_edges(network.weights)
        found = shades[shown.rows[network.sources[edges]], shown.rows[network.targets[edges]]]
        labels = [f"{weight:g}" for weight in network.weights[edges]]
        keys.append(shade_key("Weight", zip(labels, found.tolist(), strict=True)))
    return node_grid(scene, width, shades, keys, tiled=True)
