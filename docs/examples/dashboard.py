"""The explorer beside a table of the selected nodes' chances of each cluster."""

import panel as pn

import scf_explorer as scf

explorer = scf.explore("sampson", seed=1)
rows = pn.bind(lambda run, nodes: run.membership.loc[nodes].round(2), explorer.param.right, explorer.param.selection)
table = pn.pane.DataFrame(rows, width=230)
pn.Row(explorer, table).servable(title="Who belongs where?")
