"""The probability that two nodes share a cluster, in the order of the adjacency matrix."""

from scf_explorer.figures.grid import node_grid
from scf_explorer.figures.legend import shade_key
from scf_explorer.figures.scene import Plot, Scene


def plan(scene: Scene, width: float) -> Plot:
    key = shade_key("Same cluster", [(f"{share:.0%}", share) for share in (0.0, 0.5, 1.0)])
    return node_grid(scene, width, scene.shown.co_clustering(), [key], tiled=False)
