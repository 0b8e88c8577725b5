import re
import subprocess
import sys
import threading
import urllib.error
import urllib.request
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from support import EXAMPLES, barriers, page, rewrite

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 900}


@pytest.fixture(scope="module", params=["file", "sub-path"])
def base(request, example_site):
    if request.param == "file":
        yield example_site.as_uri() + "/"
        return

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=example_site.parents[1])) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/sub/path/"
        server.shutdown()


@pytest.fixture(params=[DESKTOP, PHONE], ids=["desktop", "phone"])
def tab(request, browser, base):
    """Fails the test on any console error, failed request, or request outside the site."""
    tab, faults = browser.new_page(viewport=request.param), []
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.on("pageerror", faults.append)
    tab.on("request", lambda sent: sent.url.startswith(base) or faults.append(sent.url))
    tab.on("response", lambda response: response.status >= 400 and faults.append(response.url))
    tab.goto(base + "index.html")
    yield tab
    tab.close()
    assert faults == []


def test_navigation(tab):
    tab.get_by_role("link", name="Edifício comercial de 10 pavimentos", exact=True).click()
    tab.wait_for_load_state()
    if tab.viewport_size == PHONE:
        tab.locator(".side summary").click()
    tab.locator(".side").get_by_role("link", name="Estabilidade global").click()
    expect(tab.locator("h1")).to_contain_text("Estabilidade global")
    tab.locator("a[rel=next]").focus()
    tab.keyboard.press("Enter")
    expect(tab.locator("h1")).to_contain_text("Deslocamentos laterais")
    tab.locator("a.home").click()
    expect(tab.locator("h1")).to_have_text("Memoriais de cálculo")


def test_search_ignores_accents_and_finds_ids(tab):
    tab.get_by_role("searchbox").fill("CONCEPCAO")
    tab.keyboard.press("Enter")
    tab.locator("#search-results a").first.click()
    expect(tab.locator("h1")).to_contain_text("Concepção estrutural")
    tab.get_by_role("searchbox").fill("stability.y.C1.gamma_z")
    tab.keyboard.press("Enter")
    tab.locator("#search-results a").first.click()
    expect(tab.locator(":target")).to_contain_text("1,250")


def test_symbols_and_clauses_link_to_their_places(tab, base):
    tab.goto(base + "office/stability.html")
    tab.locator('[id="stability.y.alpha"] .symbolic').get_by_role("link", name="Nk").click()
    expect(tab).to_have_url(base + "office/loads.html#loads.total")
    expect(tab.locator(":target")).to_be_in_viewport()
    tab.go_back()
    tab.locator('[id="stability.y.C2.gamma_z"] .clause').click()
    expect(tab.locator("tr:has(:target)")).to_contain_text("γz na direção Y")


def test_tables_sort_by_number(tab, base):
    tab.goto(base + "office/wind.html")
    table = tab.locator("#table-wind-y")
    table.get_by_role("button", name="Mi").click()
    assert table.locator("tbody tr td:first-child").all_inner_texts() == [*"1", *"2345", "10", *"6789", "Σ"]


def test_no_page_is_wider_than_a_phone(browser, example_site):
    tab = browser.new_page(viewport=PHONE)
    # The shortest page of each name stands for the others.
    pages = sorted(example_site.rglob("*.html"), key=lambda path: -path.stat().st_size)
    for path in {re.sub(r"members-.*", "", path.name): path for path in pages}.values():
        tab.goto(path.as_uri())
        assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path
    tab.close()


@pytest.mark.parametrize(
    "page",
    [
        "index.html",
        "search.html?q=vento",
        *(f"office/{name}.html" for name in ("index", "summary", "structure", "references", "signatures")),
        "office-stiffened/concepcao.html",
        "steel-office/members-*",
    ],
)
def test_each_kind_of_page_is_accessible(browser, example_site, page):
    if page.endswith("*"):
        page = min(example_site.glob(page), key=lambda path: path.stat().st_size).relative_to(example_site).as_posix()
    assert barriers(browser, f"{example_site.as_uri()}/{page}") == []


def test_without_javascript(browser, base):
    tab = browser.new_page(viewport=PHONE, java_script_enabled=False)
    tab.goto(base + "office/index.html")
    tab.locator(".side").get_by_role("link", name="Resumo").click()
    expect(tab.locator(".overall")).to_contain_text("NÃO ATENDE")
    tab.close()


DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def serving(folder):
    command = [sys.executable, "-m", "prumo", "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield next(found[0] for line in server.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+/", line)))
        finally:
            server.terminate()


def test_the_preview_has_the_pages_of_a_build(example_site):
    names = [path.name for path in (example_site / "shed").glob("*.html")]
    assert any(name.startswith("members-") for name in names)
    with serving(EXAMPLES / "shed") as address:
        for name in names:
            html = DIRECT.open(f"{address}shed/{name}").read().decode()
            assert re.sub('<script src="/_preview.*?</script>', "", html) == page(example_site / "shed", name), name


def test_serve_reloads_on_save_and_shows_errors(browser, starter):
    with serving(starter.parent) as address:
        tab = browser.new_page()
        tab.goto(address + "starter/")
        rewrite(starter, ("Nome do edifício", "Renamed"))
        expect(tab.locator("h1")).to_have_text("Renamed", timeout=60000)
        rewrite(starter, ("fck =", "fk ="))
        expect(tab.get_by_role("alert")).to_contain_text('Did you mean "fck"?', timeout=60000)
        with pytest.raises(urllib.error.HTTPError, match="404"):
            DIRECT.open(address + "../projects/starter/project.toml")
