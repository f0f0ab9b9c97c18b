"""The page's HTML, before any frame has filled it."""

from collections.abc import Mapping

from scf_explorer.export.choice_downloads import CHOICE_DOWNLOADS
from scf_explorer.export.downloads import DOWNLOADS, PICTURES
from scf_explorer.figures import VIEWS, FigureOptions
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.blocks import MAX_NODES, Blocks
from scf_explorer.networks.planted import Planted
from scf_explorer.options import options_of
from scf_explorer.page.features.builder import PRESETS
from scf_explorer.page.features.lessons import Lesson
from scf_explorer.page.setup.blocks_address import MAX_GROUPS
from scf_explorer.page.setup.experiments import EXPERIMENTS
from scf_explorer.readers import UPLOAD_LIMIT, ReadOptions
from scf_explorer.screen.protocol.messages import SIDES
from scf_explorer.screen.protocol.templates import logo, render
from scf_explorer.screen.views.move_words import MOVE_WORDS
from scf_explorer.screen.views.register import LOWER_VIEWS, MAIN_VIEWS, menus

# Each stands in for a move that the menu has.
_CHOSEN_BY_THE_CHAIN = ("neighbour", "add_vacancy", "remove_vacancy")


def page_markup(lessons: Mapping[str, Lesson], embedded: bool = False) -> str:
    return render(
        "page",
        sides=SIDES,
        experiments=EXPERIMENTS,
        lessons=lessons,
        settings=options_of(Settings),
        planted=options_of(Planted),
        blocks=options_of(Blocks),
        presets={name: preset.title for name, preset in PRESETS.items()},
        most_groups=MAX_GROUPS,
        most_nodes=MAX_NODES,
        reading=options_of(ReadOptions),
        figure=options_of(FigureOptions),
        figure_views=VIEWS,
        downloads=DOWNLOADS,
        pictures=PICTURES,
        choice_downloads=CHOICE_DOWNLOADS,
        **menus(MAIN_VIEWS, LOWER_VIEWS),
        is_live=True,
        embedded=embedded,
        # The number of clusters decides whether a node's update is Gibbs or the neighbour move.
        moves={name: words.title for name, words in MOVE_WORDS.items() if name not in _CHOSEN_BY_THE_CHAIN},
        upload_limit=UPLOAD_LIMIT,
        logo=logo(),
    )
