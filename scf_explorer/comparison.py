"""`Comparison`: the result of `compare`, as Python users hold it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from os import PathLike
from typing import TYPE_CHECKING, Any

from sampler.lazy import lazy
from scf_explorer.choosing.choice import Choice
from scf_explorer.export.choice_downloads import comparison_key, refuse_run_options, write_choice
from scf_explorer.export.notebook_summary import choice_html
from scf_explorer.figures import FigureOptions, ViewOptions
from scf_explorer.options import refuse_unknown
from scf_explorer.run import Run, as_run
from scf_explorer.storage.saved_choice import save_choice
from scf_explorer.wording.choice_methods import choice_methods
from scf_explorer.wording.choice_report import choice_table
from scf_explorer.wording.choice_verdict import choice_verdict
from scf_explorer.wording.option_names import in_python
from scf_explorer.wording.weights import notes_on

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Choice):
    """One cluster, the SCF and the SBM, fitted to one network and scored.

    Read `verdict` first. `table` has the scores, and `best` is the run to draw or save. `figure`, `export`,
    `methods` and `save` make what a paper needs.
    """

    @property
    def verdict(self) -> str:
        """The finding in one sentence, which says so if it is provisional."""
        return choice_verdict(self)

    @property
    def finding(self) -> str | None:
        """One of none, communities, roles and both. It is None if the models could not be scored."""
        return self.judgement.finding if self.judgement else None

    @property
    def community_share(self) -> float | None:
        """The SCF's gain over one cluster, as a share of the SBM's. It means nothing if the finding is none."""
        return self.judgement.community_share if self.judgement else None

    @property
    def by(self) -> str | None:
        """The scores that decided: evidence or held_out."""
        return self.judgement.by if self.judgement else None

    @property
    def notes(self) -> list[str]:
        """What was assumed in reading the network, as for a run."""
        return list(map(in_python, notes_on(self.network, self.settings)))

    @property
    def table(self) -> "DataFrame":
        """A row for each of `runs`. A score that could not be estimated is NaN."""
        import pandas as pd

        table = pd.DataFrame(choice_table(self))
        return table.astype({name: float for name in table if name.startswith(("evidence", "held_out"))})

    @lazy
    def runs(self) -> tuple[Run, ...]:
        """Each model's fit to all the ties, in the order of `table`."""
        return tuple(as_run(row.run) for row in self.rows)

    @property
    def best(self) -> Run:
        """The run of the simplest model that no other clearly beats."""
        return self.runs[self.rows.index(self.best_row)]

    @property
    def methods(self) -> str:
        """A paragraph for a paper, with the models, the scoring, the finding and the citation."""
        return choice_methods(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole comparison to one file, which `load` opens. A failed write leaves any old file whole."""
        save_choice(self, path)

    def figure(self, show: str | Sequence[str] | None = None, **options: Any) -> "Figure":
        """The plot of the scores with their errors, as a matplotlib figure at its printed size.

        The options are `width`, `greyscale`, `untitled` and `dpi`. With views in `show`, it is `best.figure`.
        """
        if show is not None:
            return self.best.figure(show, **options)
        from scf_explorer.figures.scores import scores_figure

        return scores_figure(self, _plot_options(options))

    def export(self, path: str | PathLike[str], **options: Any) -> None:
        """Write what the suffix asks for: the plot (.svg, .pdf, .png), the table (.csv, .tex) or the best run (.scf).

        An .html file is a recording of the best SBM and the best SCF. The options are those of `figure`. With `show`
        or `table`, or for .graphml or .gexf, it is `best.export`.
        """
        if key := comparison_key(path, options):
            write_choice(self, key, _plot_options(options), path)
        else:
            self.best.export(path, **options)

    def __repr__(self) -> str:
        return f"<Comparison on {self.network.name}: {self.verdict}>"

    def _repr_html_(self) -> str:
        return choice_html(self)


def _plot_options(keywords: dict[str, Any]) -> FigureOptions:
    given = {name: value for name, value in keywords.items() if value is not None}
    refuse_run_options(given)
    refuse_unknown(given, FigureOptions, ViewOptions)
    return FigureOptions(**given)


def as_comparison(choice: Choice) -> Comparison:
    return Comparison(**{field.name: getattr(choice, field.name) for field in fields(choice)})
