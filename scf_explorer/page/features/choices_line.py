"""The line that says what was chosen for a network, where the visitor left that to the page."""

from scf_explorer.fitting.settings import MODEL_NAMES
from scf_explorer.page.session.session import Session
from scf_explorer.page.setup.address import Setup
from scf_explorer.screen.protocol.picture import Picture, entries
from scf_explorer.wording.choices_made import choices_made


class ChoicesLine:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._dismissed_on: Setup | None = None

    def dismiss(self) -> None:
        self._dismissed_on = self._session.setup.network_alone

    def picture(self) -> Picture:
        stage, chains, line = self._session.stage, self._session.chains, ""
        if stage and chains and stage.setup.network_alone != self._dismissed_on:
            runs = [chain.moment.run for chain in chains]
            made = {
                MODEL_NAMES[run.settings.model]: choices_made(run)
                for run, asked in zip(runs, stage.setup.sides, strict=True)
                if asked.priors == "auto" and run.settings.priors == "learned"
            }
            if len(set(made.values())) == 1:
                made = {"network": made.popitem()[1]}
            line = " ".join(f"Chosen for the {name}: {text[0].lower()}{text[1:]}." for name, text in made.items())
        return entries("text", {"advice": line}) | entries("show", {"advice": bool(line)})
