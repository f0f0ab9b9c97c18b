"""The explorer, for `panel serve scf_explorer/app.py --address 127.0.0.1`."""

from scf_explorer.page.host.site import TITLE, close_with_server, visit

close_with_server()
visit().servable(title=TITLE)
