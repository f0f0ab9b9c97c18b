"""The page's scripts and style sheet, as the browser gets them. Nothing is built, so users need no Node."""

import base64

from scf_explorer.files.folders import ASSETS

# These share one scope, so they are joined. Every other script is a module, which CI lints and type-checks.
JOINED_SCRIPTS = ("plots", "frames", "page")


def main_script() -> str:
    return "\n".join((ASSETS / "scripts" / f"{name}.js").read_text(encoding="utf-8") for name in JOINED_SCRIPTS)


def address_of(module: bytes) -> str:
    """One that holds the module's text, since a notebook or a file has no server of ours to ask."""
    return f"data:text/javascript;base64,{base64.b64encode(module).decode()}"


def module_addresses() -> dict[str, str]:
    """An import map."""
    files = sorted((ASSETS / "scripts" / "modules").glob("*.js"))
    return {f"scf-explorer/{file.name}": address_of(file.read_bytes()) for file in files}


def joined_styles(*names: str) -> str:
    return "\n".join((ASSETS / f"{name}.css").read_text(encoding="utf-8") for name in names)


def style_sheet(*more: str) -> str:
    return joined_styles("page", "closer", "moves", "terms", "teaching", *more)
