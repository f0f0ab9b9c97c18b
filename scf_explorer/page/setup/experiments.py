"""The experiments that are one click on the page."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Experiment:
    title: str
    question: str
    query: str
    """As in the page's address."""


EXPERIMENTS = (
    Experiment("Two stars", "Roles or communities?", "network=2x2"),
    Experiment("Two stars, K = 2", "Which two clusters?", "network=2x2&clusters=2"),
    Experiment("Sampson's monks", "How many factions?", "network=sampson"),
    Experiment("Karate club, K = 2", "Hubs or factions?", "network=karate&clusters=2"),
    Experiment("Karate club", "How many clusters?", "network=karate"),
    Experiment("A trapped chain", "Published or threshold?", "network=karate&left.model=scf&left.algorithm=published"),
    Experiment("Build a network", "Can the models find what you put in?", "network=blocks"),
)
