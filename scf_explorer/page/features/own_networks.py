"""The networks that an address cannot hold: the one that the explorer was started on, and the visitor's uploads."""

from scf_explorer.errors import InputError
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import NOT_HERE, OWN
from scf_explorer.page.workspace.items import NETWORK


def own_networks(session: Session) -> dict[str, str]:
    """Their titles by digest, the last used first."""
    titles = {label.setup.file: label.title for label in session.workspace.labels(NETWORK)}
    for holder in (session.first, session.stage):
        if holder and holder.setup.file and holder.network:
            titles.setdefault(holder.setup.file, holder.network.name)
    return titles


def own_menu(session: Session) -> dict[str, str]:
    """Their entries in the menu of networks. The one in use, or else the last used, is plain `OWN`."""
    titles = own_networks(session)
    in_use = session.setup.file or next(iter(titles), "")
    in_order = sorted(titles.items(), key=lambda entry: entry[::-1])
    return {OWN if file == in_use else f"{OWN}:{file}": title for file, title in in_order}


def chosen_network(session: Session, entry: str) -> tuple[str, str]:
    """The network and the digest that an entry of the menu stands for."""
    network, _, file = entry.partition(":")
    if network != OWN:
        return entry, ""
    titles = own_networks(session)
    if (file := file or session.setup.file or next(iter(titles), "")) not in titles:
        raise InputError(NOT_HERE)
    return OWN, file
