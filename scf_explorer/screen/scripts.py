"""The page's scripts and style sheet, as the browser gets them. Nothing is built, so users need no Node."""

import base64

from scf_explorer.files.folders import ASSETS

# These share one scope, so they are joined. Every other script is a module, which CI lints and type-checks.
JOINED_SCRIPTS = ("plots", "frames", "page")


def main_script() -> str:
    return "\n".join((ASSETS / "scripts" / f"{name}.js").read_text(encoding="utf-8") for name in JOINED_SCRIPTS)


def module_addresses() -> dict[str, str]:
    """An import map. Each address holds its module's text, since a notebook has no server of ours to ask."""
    files = sorted((ASSETS / "scripts" / "modules").glob("*.js"))
    encoded = {file.name: base64.b64encode(file.read_bytes()).decode() for file in files}
    return {f"scf-explorer/{name}": f"data:text/javascript;base64,{text}" for name, text in encoded.items()}


def style_sheet() -> str:
    return "\n".join((ASSETS / f"{name}.css").read_text(encoding="utf-8") for name in ("page", "closer"))
