"""The cluster graph: a disc for each cluster, and bands as wide as the ties between them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Circle

from scf_explorer.drawing.layout import BOX
from scf_explorer.drawing.palette import tint
from scf_explorer.figures.scene import Entry, Key, Paint, Plot, Scene, ink_on
from scf_explorer.figures.tags import draw_tag, is_on_disc, place_tags
from scf_explorer.wording.captions import bands_caption

_MARGIN = 5.0
_BAND, _BAND_ALPHA = "#7d7d7d", 0.45
_WIDEST_KEY = 8.0


def _keys(scene: Scene, scale: float) -> tuple[Key, ...]:
    shown, keys = scene.shown, [Key("A disc's area is its number of nodes.", ())]
    if bands := shown.bands.drawn:
        heaviest = min(bands[-1].weight, _WIDEST_KEY / scale / shown.bands.width_per_weight)
        weights = dict.fromkeys(max(float(f"{heaviest * share:.1g}"), bands[0].weight) for share in (0.2, 0.8))
        line, per_weight = Paint(tint(_BAND, _BAND_ALPHA), "", ""), scale * shown.bands.width_per_weight
        entries = tuple(Entry(f"{weight:,.10g}", "line", line, weight * per_weight) for weight in weights)
        keys.append(Key(f"{shown.band_unit.capitalize()} between", entries))
    if caption := bands_caption(len(bands), shown.bands.total, shown.bands.share):
        keys.append(Key(caption, ()))
    return tuple(keys)


def plan(scene: Scene, width: float) -> Plot:
    shown, scale = scene.shown, width / BOX[0]
    room, corner = np.array([width, scale * BOX[1] + 2 * _MARGIN]), np.array([0, _MARGIN])
    centres, radii = shown.discs.centres * scale + corner, shown.discs.radii * scale
    paints = [scene.paint(index) for index in shown.cluster_colours.tolist()]

    def draw(ax: Axes) -> None:
        ax.set(xlim=(0, room[0]), ylim=(0, room[1]), aspect="equal")
        ax.set_axis_off()
        bands, by_source = shown.bands.drawn, shown.network.directed and scene.greys is None
        fills = [paints[band.source].fill if by_source else _BAND for band in bands]
        outlines = [band.outline * scale + corner for band in bands]
        ax.add_collection(PolyCollection(outlines, facecolors=fills, alpha=_BAND_ALPHA, linewidths=0), autolim=False)
        for centre, radius, paint in zip(centres.tolist(), radii.tolist(), paints, strict=True):
            rim = "#ffffff" if scene.greys is None else paint.outline
            ax.add_patch(Circle(centre, radius, facecolor=paint.fill, edgecolor=rim, linewidth=0.4, zorder=2))
        for tag in place_tags(shown, centres, radii, room, range(len(radii))):
            draw_tag(ax, tag, ink_on(paints[tag.cluster].fill) if is_on_disc(tag, centres, radii) else None)

    return Plot(draw, width, float(room[1]), keys=_keys(scene, scale))
