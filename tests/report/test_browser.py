"""Sorting, filtering and folding, in a real browser."""

import pytest

from nullmodels.api.result import Result
from tests.report import made
from tests.report.browser import chromium, lacking

pytestmark = pytest.mark.skipif(bool(lacking()), reason=lacking())
CSS = "css selector"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    Result(made.study(60)).save(folder / "study")
    means = {"T": 0.0, "Q": 3.0, "r": 10.0, "triads[a]": 1.0, "triads[b]": 9.0}
    made.result(made.run("degree", means), made.run("clustered-uniform", means)).save(folder / "one")
    return folder


@pytest.fixture(scope="module")
def browser():
    with chromium() as driver:
        yield driver


@pytest.fixture
def visit(browser, pages):
    def open_page(name, width=1280, height=800):
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        browser.get((pages / name / "report.html").as_uri())
        return browser

    yield open_page
    assert not browser.get_log("browser")


def column(page, number, within=".directory > .table"):
    script = "return [...document.querySelectorAll(arguments[0])].map(cell => cell.textContent)"
    return page.execute_script(script, f"{within} tbody td:nth-child({number})")


def click(page, xpath):
    page.find_element("xpath", xpath).click()


@pytest.mark.slow
def test_a_column_sorts_by_number_over_all_rows_with_blanks_last(visit):
    page = visit("study")
    assert column(page, 1) == [f"g{k}" for k in range(50)]
    click(page, "//div[@class='directory']//th/button[.='z of r']")
    scores = [float(text.replace("−", "-")) for text in column(page, 6)[:40]]
    assert scores == sorted(scores) and column(page, 1)[0] == "g59" and column(page, 6)[-1] in ("n/a", "fixed")
    click(page, "//div[@class='directory']//th/button[.='z of r']")
    assert column(page, 1)[0] == "g1"
    click(page, "//button[.='Show more']")
    assert len(column(page, 1)) == 60 and not page.find_element(CSS, ".more").is_displayed()


def test_search_and_filters_narrow_the_list_together(visit):
    page = visit("study")
    page.find_element(CSS, "input").send_keys("G5")
    assert column(page, 1) == ["g5", *(f"g{k}" for k in range(50, 60))]
    click(page, "//option[.='ants']")
    assert column(page, 1) == ["g50", "g52", "g54", "g56", "g58"]
    click(page, "//option[.='Modularity Q: significantly above']")
    assert column(page, 1) == ["g52", "g56"] and page.find_element(CSS, "output").text == "2 of 60 rows."


def test_a_name_opens_that_networks_details(visit):
    page = visit("study", 390)
    page.find_element(CSS, "input").send_keys("g52")
    click(page, "//td/button[.='g52']")
    dialog = page.find_element(CSS, "dialog")
    assert "Modularity Q is higher than expected from degrees" in dialog.text
    click(page, "//button[.='Close']")
    assert not dialog.is_displayed()


def test_folded_parts_open_and_their_tables_sort(visit):
    page = visit("study")
    failure = page.find_element("xpath", "//li[starts-with(., 'bad24 was not tested')]")
    assert not failure.is_displayed()
    click(page, "//summary[.='Which networks']")
    assert failure.is_displayed()
    click(page, "//summary[.='Table 1 and Table 2']")
    for _ in range(2):
        click(page, "(//details//th/button[.='N'])[1]")
    assert column(page, 2, "details")[:2] == ["423", "416"]


def test_the_answer_is_on_the_first_screen(visit):
    last = visit("one").find_elements(CSS, ".answer .row")[-1].rect
    assert last["y"] + last["height"] < 800


@pytest.mark.parametrize("name", ["one", "study"])
def test_nothing_runs_off_a_phone(visit, name):
    assert visit(name, 360).execute_script("return document.documentElement.scrollWidth") <= 360
