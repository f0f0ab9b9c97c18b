"""The adjacency matrix, ordered by cluster."""

import numpy as np

from sampler.arrays import Floats
from scf_explorer.figures.grid import node_grid
from scf_explorer.figures.legend import shade_key, typical_edges, unknown_key
from scf_explorer.figures.scene import Key, Plot, Scene
from scf_explorer.wording.captions import weight_text


def _weight_key(scene: Scene, shades: Floats) -> Key | None:
    shown, network, greyscale = scene.shown, scene.shown.network, scene.greyscale
    if len(shades) < network.node_count:
        if np.any(shades < 0):
            return shade_key("Mean in a cell", [("negative", -1.0), ("zero", 0.0), ("positive", 1.0)], greyscale)
        title = "Weight in a cell" if network.weighted and shown.edge_model.reads_weights else "Ties in a cell"
        return shade_key(title, [("none", 0.0), ("some", 0.5), ("most", 1.0)])
    found = shades[shown.rows[network.sources], shown.rows[network.targets]]
    shaded = np.flatnonzero(np.abs(found) > 0)
    if not (network.weighted and shown.edge_model.reads_weights and len(shaded)):
        return None
    edges = shaded[typical_edges(network.weights[shaded])]
    samples = {weight_text(network.weights[edge]): found[edge] for edge in edges}
    if np.any(found < 0):
        lowest, highest = edges[[0, -1]]
        samples = {weight_text(network.weights[lowest]): found[lowest], "0": 0.0}
        samples |= {weight_text(network.weights[highest]): found[highest]} if found[highest] > 0 else {}
    return shade_key("Weight", samples.items(), greyscale)


def plan(scene: Scene, width: float) -> Plot:
    shades = scene.shown.adjacency()
    keys = [_weight_key(scene, shades), unknown_key(scene.greyscale) if np.isnan(shades).any() else None]
    return node_grid(scene, width, shades, [key for key in keys if key], tiled=True)
