"""The network, with only the nodes that another partition places otherwise in colour."""

from scf_explorer.figures.legend import cluster_key, differing_key
from scf_explorer.figures.network import NetworkDrawing
from scf_explorer.figures.scene import Plot, Scene


def plan(scene: Scene, width: float) -> Plot:
    drawing = NetworkDrawing(scene, width, marked=scene.contrast.differing)
    keys = (cluster_key(scene), differing_key(scene, marked=True), *drawing.shape_keys())
    return Plot(drawing.draw, width, drawing.height, keys=keys)
