"""Install the project as a stranger would, outside the checkout, and use the page, `fit`, `figure` and `export`.

python -m tests.installed          from a wheel built here
python -m tests.installed git      from this repository's URL, as committed
"""

import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.harness import ROOT, Tab, chromium, explorer_server


def run(*command, folder):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def environment_with(folder, *requirements):
    """The folder of a new environment's programs. uv makes one in seconds, where pip takes minutes."""
    programs, uv = folder / ("Scripts" if sys.platform == "win32" else "bin"), (sys.executable, "-m", "uv", "-q")
    run(*uv, "venv", "--python", sys.executable, folder, folder=folder.parent)
    run(*uv, "pip", "install", "--python", folder, *requirements, folder=folder.parent)
    return programs


def build_wheel(folder):
    # Building from a copy keeps stale files out of the wheel, and build folders out of the checkout.
    shutil.copytree(ROOT, folder / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__"))
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "./source", folder=folder)
    (wheel,) = folder.glob("*.whl")
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert tops == {"sampler", "scf_explorer"}, tops
    return wheel


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = f"git+{ROOT.as_uri()}" if sys.argv[1:] == ["git"] else build_wheel(folder)
        programs = environment_with(folder / "env", source)
        fit = ("fit", "2x2", "--seed", "1", "--sweeps", "5000", "--save", "run.scf", "--json")
        result = json.loads(run(programs / "scf-explorer", *fit, folder=folder))
        assert list(map(len, result["estimate"]["clusters"])) == [10, 10]
        # In the checkout, its own code hides the installed package, and must find its data all the same.
        run(programs / "python", "-m", "scf_explorer", "info", "2x2", folder=ROOT)
        run(programs / "scf-explorer", "figure", "run.scf", "-o", "run.svg", folder=folder)
        assert "SCF finds communities" in (folder / "run.svg").read_text(encoding="utf-8")
        run(programs / "scf-explorer", "export", "run.scf", "-o", "run.html", folder=folder)
        with explorer_server(python=programs / "python", cwd=folder) as (url, _), chromium() as browser:
            tab = Tab(browser, url).open("lesson=roles")
            expect(tab.text("right.headline")).to_have_text("SCF finds communities")
            recording = Tab(browser, (folder / "run.html").as_uri()).open()
            expect(recording.text("right.headline")).to_have_text("SCF finds communities")
            assert tab.problems + recording.problems == []
    print(f"The page, fit, figure and export work when installed from {Path(source).name}.")


if __name__ == "__main__":
    main()
