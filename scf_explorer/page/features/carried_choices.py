"""What a visitor has chosen stays when they open a file, or else the page says why not."""

from dataclasses import replace
from typing import Any, NamedTuple

from scf_explorer.errors import InputError
from scf_explorer.fitting.modelling import edge_model_for, modelled_weights, require_suited
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network
from scf_explorer.options import options_of
from scf_explorer.page.setup.address import DEFAULT_SIDES, OWN, Setup
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.readers import ReadOptions
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.wording.option_names import on_page

# These say what the visitor takes a tie to be. The other options mend one file, and would misread the next.
_FOR_ANY_FILE = ("directed", "count_repeats")


class Carried(NamedTuple):
    setup: Setup
    note: str


def corrections_in_words(options: ReadOptions) -> dict[str, str]:
    return {name: _in_words(ReadOptions, name, value) for name, value in options.changed().items()}


def reading_for_another_file(options: ReadOptions) -> tuple[ReadOptions, ReadOptions]:
    """Those that stay, and those that go."""
    given = options.changed()
    staying = {name: given.pop(name) for name in _FOR_ANY_FILE if name in given}
    return ReadOptions(**staying), ReadOptions(**given)


def _in_words(holder: type[Settings | ReadOptions], name: str, value: Any) -> str:
    option = options_of(holder)[name]
    return f"{option.label}: {option.in_words(value)}"


def _require_fit(network: Network, settings: Settings, limits: ServerLimits) -> None:
    # This one's own message goes on to advise, which does not suit a line about what was dropped.
    if problem := edge_model_for(network, settings).problem(modelled_weights(network, settings)):
        raise InputError(problem)
    require_suited(network, settings)
    limits.check(network, settings)


def carried_settings(before: Setup, network: Network, ignore_weights: bool, limits: ServerLimits) -> Carried:
    """The defaults, the seed, and each setting that the visitor chose and that the network allows."""
    sides, kept = [], []
    staying: dict[str, list[str]] = {}
    refused: dict[str, str] = {}
    for side, default, old, chosen in zip(SIDES, DEFAULT_SIDES, before.sides, before.chosen, strict=True):
        settings, own = replace(default, edge_model="bernoulli" if ignore_weights else "auto", seed=old.seed), {}
        for name, value in chosen.items():
            words = _in_words(Settings, name, value)
            try:
                if ignore_weights and name == "edge_model" and value != "bernoulli":
                    raise InputError("the weights are ignored")
                _require_fit(network, changed := replace(settings, **{name: value}), limits)
            except InputError as error:
                if value != getattr(default, name):
                    refused[words] = on_page(str(error))
                continue
            settings, own[name] = changed, value
            if value != getattr(default, name) and name != "seed":
                staying.setdefault(words, []).append(side)
        sides.append(settings)
        kept.append(own)
    listed = [words if len(where) > 1 else f"{words} on the {where[0]}" for words, where in staying.items()]
    sentences = [f"Your settings stay ({'; '.join(listed)})."] * bool(listed)
    sentences += [f"“{words}” is dropped, since {reason}." for words, reason in refused.items()]
    setup = Setup(OWN, sides=tuple(sides), chosen=tuple(kept), file=network.digest)
    return Carried(setup.seeded(), " ".join(sentences))
