"""Made-up data of the kinds that studies have: a survey with non-respondents, correlations and trade."""

import networkx as nx
import numpy as np
import pandas as pd

SILENT = list(range(0, 60, 4))


def survey(seed=1, size=20):
    """Three groups name their friends, and every fourth person does not answer."""
    groups = np.repeat(range(3), size)
    chances = np.where(groups[:, np.newaxis] == groups, 8 / size, 0.8 / size)
    answers = (np.random.default_rng(seed).random(chances.shape) < chances).astype(float)
    np.fill_diagonal(answers, 0)
    answers[::4] = np.nan
    names = [f"P{person}" for person in range(len(groups))]
    return pd.DataFrame(answers, names, names), groups


def correlations(seed=1, size=10, factors=4):
    """Of items that each follow one factor. The first two factors are opposed."""
    rng, groups = np.random.default_rng(seed), np.repeat(range(factors), size)
    scores = rng.normal(size=(300, factors))
    scores[:, 1] -= 0.6 * scores[:, 0]
    answers = scores[:, groups] + rng.normal(size=(300, len(groups)))
    return pd.DataFrame(answers, columns=[f"q{item}" for item in range(len(groups))]).corr(), groups


def trade(seed=1, size=15):
    """Three blocs, which trade a little more often within themselves, and far more."""
    rng, groups = np.random.default_rng(seed), np.repeat(range(3), size)
    inside = groups[:, np.newaxis] == groups
    tied = np.triu(rng.random(inside.shape) < np.where(inside, 0.55, 0.3), 1)
    graph = nx.from_numpy_array(tied * np.exp(rng.normal(8 + 2 * inside, 0.8)))
    return graph, groups


def as_csv(table):
    return table.to_csv(na_rep="NA").encode()
