"""Remake the pictures in this folder from the pages' own examples. It needs the `test` extra and Chromium.

Run it from the top of the checkout: `python -m docs.pictures.make`.
"""

import re
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

from docs.pictures.examples import PAGES, commands_in, example_of, pictures_of, run_example
from docs.pictures.imports import write_network
from tests.browser.harness import PATIENCE_MS, Tab, chromium, explorer_server

HERE = Path(__file__).parent
SCREEN = (1280, 720)


def take_screenshot(example: str, path: Path) -> None:
    """Start the example's `serve` command, open the first address that it quotes, if any, and run to the end."""
    arguments = next(words[1:] for words in commands_in(example) if words[0] == "serve")
    query = re.search(r"`\?([^`]+)`", example)
    with explorer_server(*arguments) as (url, _), chromium() as browser:
        tab = Tab(browser, url, *SCREEN).open(query[1] if query else "")
        tab.finish()
        tab.page.mouse.move(0, 0)
        tab.page.screenshot(path=path)


def picture_imports(folder: Path) -> None:
    """The example of clusters.md, which takes too long for the tests, and the README's screenshot of its network."""
    write_network(folder)
    run_example(example_of(HERE.parent / "clusters.md").replace("python -m docs.pictures.imports .\n", ""), folder)
    with explorer_server(folder / "imports.scf") as (url, _), chromium() as browser:
        tab = Tab(browser, url, 1440, 900).open()
        tab.button("Play").click()
        expect(tab.text("left.headline")).to_contain_text("finds", timeout=10 * PATIENCE_MS)
        for button in ("Pause", "Cluster graph"):
            tab.button(button).click()
        tab.page.get_by_role("slider", name="Level").fill("14")
        tab.wait_until_still()
        tab.page.screenshot(path=folder / "imports-page.png")
    for name in ("imports", "imports-page"):
        keep(folder / f"{name}.png")


def picture_front_page(folder: Path) -> None:
    with explorer_server("karate", "--clusters", 2, "--sweeps", 20_000, "--seed", 1) as (url, _), chromium() as browser:
        tab = Tab(browser, url, 1440, 900).open()
        tab.finish()
        tab.page.mouse.move(0, 0)
        tab.page.screenshot(path=folder / "explorer.png")
    keep(folder / "explorer.png", HERE.parents[1] / "assets")


def keep(picture: Path, home: Path = HERE) -> None:
    """A palette of 256 colours makes the file several times smaller, and these pictures have few colours."""
    with Image.open(picture) as image:
        reduced = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    reduced.save(home / picture.name, optimize=True)
    print(f"{picture.name}: {(home / picture.name).stat().st_size / 1000:.0f} kB")


def main() -> None:
    for page in PAGES:
        example = example_of(page)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run_example(example, folder)
            for picture in pictures_of(example):
                if not (folder / picture).exists():
                    take_screenshot(example, folder / picture)
                keep(folder / picture)
    with tempfile.TemporaryDirectory() as name:
        picture_front_page(Path(name))
        picture_imports(Path(name))


if __name__ == "__main__":
    main()
