"""The line that says what was chosen for a network, where the visitor left that to the page."""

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
            lines = {
                choices_made(chain.moment.run)
                for chain, asked in zip(chains, stage.setup.sides, strict=True)
                if asked.priors == "auto" and chain.moment.run.settings.priors == "learned"
            }
            line = (
                f"Chosen for this network: {' or '.join(sorted(text[0].lower() + text[1:] for text in lines))}."
                * bool(lines)
            )
        return entries("text", {"advice": line}) | entries("show", {"advice": bool(line)})
