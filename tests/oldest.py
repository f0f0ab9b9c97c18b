"""Run all the tests, the long ones too, with every dependency at its lower bound, in a new environment.

python -m tests.oldest [PYTEST'S ARGUMENTS]
"""

import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main():
    if sys.version_info >= (3, 13):
        return "The oldest versions were built for Python 3.11 and 3.12, so run this with one of those."
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    oldest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    assert all("==" in requirement for requirement in oldest), "every dependency needs a lower bound"
    tools = [*project["optional-dependencies"]["test"], *project["optional-dependencies"]["long"]]
    with tempfile.TemporaryDirectory() as name:
        venv.create(name, with_pip=True)
        python = Path(name) / ("Scripts" if sys.platform == "win32" else "bin") / "python"
        subprocess.run([python, "-m", "pip", "install", "-q", *oldest, *tools], check=True)
        # A cache of its own keeps the older numba from displacing the checkout's compiled sampler.
        environment = os.environ | {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": name}
        tests = [python, "-m", "pytest", "-n", "2", "--dist", "worksteal", "-m", "", *sys.argv[1:]]
        return subprocess.run(tests, cwd=ROOT, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
