"""The plots' blueprints, kept on disk: loading HoloViews and composing them would add a second to every start."""

import hashlib
import json
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from scf_explorer.drawing import palette
from scf_explorer.errors import InputError
from scf_explorer.files.atomic import write_whole
from scf_explorer.screen import views


def _key() -> str:
    """Of everything that they are made from."""
    sources = [*sorted(Path(views.__file__).parent.glob("*.py")), Path(palette.__file__)]
    parts = [*(path.read_bytes() for path in sources), *(version(name).encode() for name in ("bokeh", "holoviews"))]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()


def read_or_compose(file: Path) -> str:
    """A file that is stale, damaged or out of reach costs only the time that it would have saved."""
    key = _key()
    with suppress(OSError, ValueError, LookupError, TypeError):
        return json.dumps(json.loads(file.read_bytes())[key])
    from scf_explorer.screen.views.blueprints import compose_all

    composed = compose_all()
    with suppress(OSError, InputError):
        file.parent.mkdir(parents=True, exist_ok=True)
        write_whole(file, json.dumps({key: composed}).encode())
    return json.dumps(composed)


@cache
def blueprints() -> str:
    """Each kind of plot, for the browser to build. Holding them in each tab's document would slow every message."""
    return read_or_compose(user_cache_path("scf-explorer", appauthor=False) / "plots.json")
