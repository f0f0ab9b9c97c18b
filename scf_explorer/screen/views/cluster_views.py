"""The clusters as things of their own: their table, their discs and bands, and their tree."""

import math

from scf_explorer.drawing.arrangement import Arrangement
from scf_explorer.drawing.cluster_rows import cluster_rows, group_title
from scf_explorer.drawing.dendrogram import dendrogram
from scf_explorer.drawing.names import within_letters
from scf_explorer.drawing.shapes import shown_grouping
from scf_explorer.screen.protocol.picture import Picture, data, entries, packed
from scf_explorer.screen.protocol.templates import render
from scf_explorer.screen.views.side import Side
from scf_explorer.wording.captions import bands_caption

_TAG_LETTERS, _TREE_LETTERS, _TREE_ROWS = 22, 26, 120


def draw_table(shown: Side) -> Picture:
    """The browser finds the members itself."""
    rows, view = cluster_rows(shown.arrangement), shown.arrangement.run.view
    grouping = shown_grouping(shown.arrangement.network, view.grouping)
    names = ([row.name for row in rows], [row.brief_name for row in rows])
    tags = zip(*(within_letters(own, _TAG_LETTERS) for own in names), strict=True)
    table = [
        {
            "name": row.name,
            "tags": tag,
            "size": row.size,
            "density": None if math.isnan(row.density) else float(f"{row.density:.2g}"),
            "certainty": round(row.certainty, 3) if view.showing == "estimate" else None,
            "group": row.group and group_title(grouping, row.group),
            "share": round(row.group_share, 3),
            "hubs": row.hubs,
        }
        for row, tag in zip(rows, tags, strict=True)
    ]
    return data(shown.name, table=table)


def draw_discs(side: str, placed: Arrangement) -> Picture:
    """The nodes in their discs."""
    return data(side, places=packed(placed.positions.T), discs=[*placed.discs.centres.T, placed.discs.radii])


def draw_cluster_graph(shown: Side) -> Picture:
    discs, bands = shown.arrangement.discs, shown.arrangement.bands
    drawn = [[band.source, band.target, band.weight, *band.outline.T] for band in bands.drawn]
    unit = shown.arrangement.band_unit
    note = (
        bands_caption(len(drawn), bands.total, bands.share)
        or f"Discs are as large as clusters, and bands as wide as their {unit}."
        + " Low and negative values have none." * (not shown.arrangement.edge_model.has_ties)
    )
    return data(shown.name, discs=[*discs.centres.T, discs.radii], bands={"unit": unit, "drawn": drawn}) | entries(
        "text", {f"{shown.name}.bands": note}
    )


def draw_levels(shown: Side) -> Picture:
    arrangement = shown.arrangement
    tree, is_estimate = dendrogram(arrangement, _TREE_ROWS), arrangement.run.view.showing == "estimate"
    coloured = arrangement.steady
    html = render(
        "levels",
        tree=tree,
        names=within_letters([row.name for row in tree.rows], _TREE_LETTERS),
        inks=list(map(coloured.ink, coloured.cluster_colours.tolist())),
        side=shown.name if is_estimate else "",
        count=len(arrangement.finest.sizes),
    )
    return entries("html", {f"{shown.name}.levels": html})
