"""`Comparison`: the result of `compare`, as Python users hold it."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from sampler.lazy import lazy
from scf_explorer.choosing.choice import Choice
from scf_explorer.run import Run, as_run
from scf_explorer.wording.choice_report import choice_table
from scf_explorer.wording.choice_verdict import choice_verdict

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Choice):
    """One cluster, the SCF and the SBM, fitted to one network and scored.

    Read `verdict` first. `table` has the scores, and `best` is the run to draw or save.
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

    def __repr__(self) -> str:
        return f"<Comparison on {self.network.name}: {self.verdict}>"


def as_comparison(choice: Choice) -> Comparison:
    return Comparison(**{field.name: getattr(choice, field.name) for field in fields(choice)})
