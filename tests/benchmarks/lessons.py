"""How long a student waits in each lesson, and how many of their clicks are lost.

python -m tests.benchmarks.lessons
"""

from functools import partial

from playwright.sync_api import expect

from scf_explorer.page.features.lessons import read_lessons
from tests.benchmarks.common import table, timed
from tests.browser.harness import Tab, chromium, explorer_server

CLICKS = 40


def arrive(tab, step, button):
    button.click()
    expect(tab.page.locator(".asking")).to_have_text(step.question)
    tab.wait_for_picture()


def reveal(tab):
    tab.button("Show answer").click()
    tab.page.locator(".answer").wait_for()


def waits(tab, lesson):
    """For each step, the seconds to its picture, and then to an answer that is asked for at once."""
    for number, step in enumerate(lesson.steps):
        button = tab.button("Next") if number else tab.page.get_by_role("button", name=lesson.title)
        yield f"{timed(partial(arrive, tab, step, button))[0]:.1f} + {timed(partial(reveal, tab))[0]:.1f} s"


def lost_clicks(tab):
    """Each is as slow as a hand's, and is made beside an answer whose numbers are changing."""
    tab.open("lesson=how-many")
    lost = 0
    for click in range(CLICKS):
        reveal(tab)
        tab.page.wait_for_timeout(25 * click)
        step = tab.page.locator(".lesson small").inner_text()
        tab.button("Previous" if "2" in step else "Next").click(delay=200)
        tab.page.wait_for_timeout(600)
        if tab.page.locator(".lesson small").inner_text() == step:
            lost += 1
            tab.reload()
    return lost


def main():
    with explorer_server("--keep-days", 0) as (url, _), chromium() as browser:
        tab = Tab(browser, url, 1280, 720).open()
        tab.page.get_by_text("Lessons", exact=True).click()
        row = table("Lesson", "Step 1", "Step 2", "Step 3")
        for name, lesson in read_lessons().items():
            row(f"`{name}`", *waits(tab, lesson))
        print(f"{lost_clicks(tab)} of {CLICKS} clicks were lost.")


if __name__ == "__main__":
    main()
