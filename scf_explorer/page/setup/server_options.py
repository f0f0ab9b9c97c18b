"""Where the server listens, and what it allows."""

from dataclasses import dataclass

from scf_explorer.errors import InputError
from scf_explorer.fitting.given_labels import GIVEN_NAMES
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.options import Options, option
from scf_explorer.page.runtime.memory import require_room

_MAX_NODES = 100_000
MAX_CLUSTERS = 200
_MAX_ATTEMPTS = 100


@dataclass(frozen=True)
class ServerOptions(Options):
    port: int | None = option(
        "whole", None, "Port", "The port to listen on; otherwise 5006, or a free one if that is busy.",
        bounds=(0, 65535), metavar="PORT",
    )  # fmt: skip
    address: str = option(
        "text",
        "127.0.0.1",
        "Address",
        "The address to listen on; 0.0.0.0, or :: for IPv6, lets other machines in.",
        metavar="ADDRESS",
    )
    host: str | None = option(
        "text", None, "Host",
        "The name[:port] that visitors type, if it is not this machine's own; commas for several.",
        metavar="NAME",
    )  # fmt: skip
    prefix: str | None = option(
        "text", None, "Prefix", "Serve under this path, such as /scf, for a proxy that passes it on.", metavar="PATH"
    )
    password_file: str | None = option(
        "text", None, "Password", "Ask visitors for the password that this file holds.", metavar="FILE"
    )
    no_browser: bool = option("flag", False, "No browser", "Do not open a browser.")


@dataclass(frozen=True)
class ServerLimits(Options):
    max_visitors: int = option(
        "whole", 60, "Visitors", "How many tabs may be open at once.", bounds=(1, 10_000), metavar="N"
    )
    max_edges: int = option(
        "whole", 5_000_000, "Edges", "The largest network that a visitor may use, which caps their memory.",
        bounds=(1_000, 10**8), metavar="N",
    )  # fmt: skip

    def check(self, network: Network, settings: Settings) -> None:
        """Unknown pairs that are kept one by one count as edges, and given labels as clusters."""
        is_drawn = settings.degree_corrected and not network.directed
        listed = network.unknown_pairs if is_drawn else len(network.unknown.sources)
        names = (getattr(settings, setting) for setting in GIVEN_NAMES)
        given = max(len(set(network.groupings.get(name) or network.attributes.get(name, ())) - {""}) for name in names)
        self.check_size(network.node_count, len(network.sources) + listed, settings, given)

    def check_size(self, nodes: int, edges: float, settings: Settings, given_clusters: int = 0) -> None:
        if edges > self.max_edges:
            raise InputError(f"this server takes up to {self.max_edges:,} edges, and that has {edges:,.0f}")
        clusters = max(settings.clusters or settings.min_clusters, given_clusters)
        amounts = (
            ("nodes", nodes, _MAX_NODES),
            ("clusters", clusters, MAX_CLUSTERS),
            ("attempts", settings.attempts or 0, _MAX_ATTEMPTS),
        )
        for noun, amount, most in amounts:
            if amount > most:
                raise InputError(f"the page takes up to {most:,} {noun}, not {amount:,}; scf-explorer fit takes more")
        require_room(nodes, clusters)
