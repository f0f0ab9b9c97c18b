"""What else to try."""

from scf_explorer.fitting.result import Result


def learned_priors_advice(run: Result, how: str) -> str | None:
    """`how` is the command or the keyword that asks for them."""
    if (count := run.count_under_learned_priors) is None:
        return None
    return f"Learned priors would probably find more: a quick search with them finds {count:,} clusters. Try {how}"
