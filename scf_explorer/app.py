"""The explorer, for `panel serve scf_explorer/app.py`."""

from scf_explorer.page.host.site import TITLE, visit

visit().servable(title=TITLE)
