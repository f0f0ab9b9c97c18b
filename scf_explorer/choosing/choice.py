"""The data of a comparison, which the page, figures and files read. Users get it as a `Comparison`."""

from dataclasses import dataclass

from sampler.lazy import lazy
from scf_explorer.choosing.folds import is_thinned
from scf_explorer.choosing.judging import Judgement, judge
from scf_explorer.choosing.row import Row
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Choice:
    network: Network
    settings: Settings
    """As asked for, with a seed. Each row's run has those that it was fitted with."""
    rows: tuple[Row, ...]
    """One cluster, the SCF and the SBM, each without and then with degree correction. A stop may leave some out."""
    folds: int
    """How many tenths of the ties have been held out from every model."""
    seconds: float
    interrupted: bool = False

    @property
    def held_out_ties(self) -> int:
        return len(self.rows[0].tie_scores)

    @property
    def is_thinned(self) -> bool:
        """Whether a tenth of each tie's weight was held out, in place of a tenth of the ties."""
        return is_thinned(self.network, self.settings)

    @property
    def numpy_versions(self) -> tuple[str, ...]:
        """As for a `Result`. All the fits were made together."""
        return self.rows[0].run.numpy_versions

    @lazy
    def judgement(self) -> Judgement | None:
        """None if there is too little to judge by."""
        return judge(self.rows)

    @property
    def best_row(self) -> Row:
        """With no judgement, that with the shortest description length."""
        if self.judgement:
            return self.judgement.best
        return max(self.rows, key=lambda row: row.run.log_evidence.at_least)

    @property
    def leading_rows(self) -> list[Row]:
        """The better SBM and then the better SCF, of those that were fitted."""
        by_bound = {row.kind: row for row in sorted(self.rows, key=lambda row: row.run.log_evidence.at_least)}
        leaders = self.judgement.leaders if self.judgement else by_bound
        return [leaders[kind] for kind in ("sbm", "scf") if kind in leaders]
