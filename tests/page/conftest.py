import pytest

from tests.page.driver import Driver


@pytest.fixture
def visit():
    drivers = []

    def opened(*arguments, **options):
        drivers.append(Driver(*arguments, **options))
        return drivers[-1]

    yield opened
    for driver in drivers:
        driver.explorer.close()
