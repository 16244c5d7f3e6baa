"""The pages, in a real browser. They are written by the command, and read from the disk."""

import html
import io
import shutil
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect, sync_playwright

import toroidal
from conftest import skip

SCRIPT = (
    "</script><script>document.title='ran'</script><img src=x onerror=\"document.title='ran'\">"
)
# With the number of views that each has.
KINDS = {
    "torus": ("draw heawood --dual", 2),
    "disc": ("draw K8 --surface auto", 1),
    "pretzel": ("draw K8 --surface auto --3d", 2),
    "sphere": ("draw cube --surface auto", 1),
    "bottle": ("draw K4,4 --surface non-orientable --3d", 2),
    "xyz": ("xyz cube", 1),
    "upward": ("upward cube --directed", 2),
    "cosets": ("draw S12 --cosets auto", 1),
}


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or skip("chromium")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])


@pytest.fixture
def visit(browser):
    """Opens a file. No page may ask for another one, or report an error."""
    faults, contexts = [], []

    def open_file(name, prelude="", **options):
        address = Path(name).resolve().as_uri()
        size = {"width": 900, "height": 560}
        contexts.append(browser.new_context(viewport=size, offline=True, **options))
        page = contexts[-1].new_page()
        page.add_init_script(prelude)
        page.on("request", lambda own: own.url == address or faults.append(own.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda own: own.type != "error" or faults.append(own.text))
        page.goto(address)
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert faults == []


def views(page):
    page.wait_for_selector("figure")
    return page.locator("figure").all()


def pixels(view):
    view.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return imread(io.BytesIO(view.screenshot()))[:, :, :3]


def changed(before, after):
    """The share of the pixels that differ."""
    return (abs(before - after).max(axis=2) > 0.05).mean()


def middle(view):
    box = view.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def red_spot(view):
    """The middle of the red vertex that is nearest to the middle of the view."""
    picture, box = pixels(view), view.bounding_box()
    red = np.argwhere(abs(picture - [1, 0, 0]).max(axis=2) < 0.1)
    nearest = red[np.linalg.norm(red - np.array(picture.shape[:2]) / 2, axis=1).argmin()]
    y, x = red[np.linalg.norm(red - nearest, axis=1) < 28].mean(axis=0)
    return box["x"] + x, box["y"] + y


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_page_draws_and_follows_a_drag(kind, command, visit):
    words, count = KINDS[kind]
    assert command(*words.split(), "-o", "page.html").returncode == 0
    assert Path("page.html").stat().st_size < 1_000_000
    page = visit("page.html")
    assert len(views(page)) == count and page.locator("#still").is_hidden()
    for view in views(page):
        before, (x, y) = pixels(view), middle(view)
        assert changed(before, before[0, 0]) > 0.01
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 45, y + 25, steps=2)
        page.mouse.up()
        page.mouse.move(0, 0)
        assert changed(before, pixels(view)) > 0.01


@pytest.mark.parametrize("kind", ["torus", "disc", "pretzel", "sphere", "xyz", "upward"])
def test_pointing_names_the_vertex_and_lights_it_in_each_view(kind, command, visit):
    words = [*KINDS[kind][0].split(), "--highlight", "vertices:3@ff0000", "--labels", "never"]
    assert command(*words, "-o", "page.html").returncode == 0
    page = visit("page.html")
    views(page)
    # The search turns it into sight.
    page.fill("#search", "3")
    page.press("#search", "Enter")
    page.locator("#search").blur()
    page.keyboard.press("Escape")
    for view in views(page):
        page.mouse.move(0, 0)
        expect(page.locator("#facts strong")).to_have_text("")
        before = [pixels(own) for own in views(page)]
        page.mouse.move(*red_spot(view))
        expect(page.locator("#facts strong")).to_have_text("3")
        after = [pixels(own) for own in views(page)]
        assert all(changed(*pair) > 0 for pair in zip(before, after, strict=True))


def test_edges_and_faces_are_named_with_their_fields(visit):
    toroidal.draw("grid:3,3").save("page.html", name={"edges": "edge #", "faces": "face #"})
    page, told = visit("page.html"), set()
    x, y = middle(views(page)[0])
    for step in range(0, 200, 3):
        page.mouse.move(x - 100 + step, y + 40)
        told.add(page.inner_text("#facts"))
    assert any("face of length 4" in own and "face " in own.split("·")[-1] for own in told)
    assert any(" – " in own and "edge " in own.split("·")[-1] for own in told)


def test_the_flat_torus_wraps(visit):
    toroidal.draw("grid:4,4").save("page.html", highlight="vertices:5@ff0000", labels="never")
    page = visit("page.html")
    view = views(page)[0]
    view.locator("canvas").last.focus()
    for _ in range(150):
        page.keyboard.press("ArrowRight")
    page.mouse.move(*red_spot(view))
    expect(page.locator("#facts")).to_contain_text("vertex of degree 4")


def test_keys_and_fingers_work(visit):
    toroidal.draw("K7").save("page.html", highlight={"the third": "vertices:3@ff0000"})
    page = visit("page.html", has_touch=True)
    view = views(page)[0]
    expect(page.locator("#legend")).to_contain_text("the third")
    page.touchscreen.tap(*red_spot(view))
    expect(page.locator("#facts strong")).to_have_text("3")
    page.keyboard.press("n")
    expect(page.locator("#facts strong")).to_have_text("4")

    before, (x, y), fingers = pixels(view), middle(view), page.context.new_cdp_session(page)
    for kind, apart in [("touchStart", 30), ("touchMove", 60), ("touchMove", 90)]:
        points = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1)]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    light = pixels(view)
    assert changed(before, light) > 0.1
    page.keyboard.press("t")
    assert pixels(view).mean() < 0.5 < light.mean()


def test_a_label_that_holds_a_script_stays_text(visit):
    drawing = toroidal.draw([(SCRIPT, "@@script@@"), ("@@script@@", "c")])
    drawing.save("page.html", highlight={SCRIPT: "vertices:c"})
    page = visit("page.html")
    views(page)
    page.fill("#search", "onerror")
    page.press("#search", "Enter")
    expect(page.locator("#facts strong")).to_have_text(SCRIPT)
    assert page.title() != "ran" and page.locator("img").count() == 1

    Path("named.dot").write_text(f'graph "{SCRIPT.replace(chr(34), "")}" {{ a -- b }}')
    toroidal.draw("named.dot").save("named.html")
    page = visit("named.html")
    assert page.inner_text("h1").startswith("</script>") and page.locator("img").count() == 1


def test_without_webgl_or_scripts_the_still_picture_shows(visit):
    toroidal.draw("K5").save("page.html")
    page = visit("page.html", "HTMLCanvasElement.prototype.getContext = () => null")
    expect(page.locator("#facts")).to_contain_text("WebGL")
    assert page.locator("#still").is_visible()
    assert page.evaluate("document.getElementById('still').naturalWidth") > 0
    page = visit("page.html", java_script_enabled=False)
    assert page.locator("#still").is_visible() and page.locator("#search").is_hidden()


def test_a_notebook_shows_the_page_over_the_still_picture(visit):
    drawing = toroidal.draw([(SCRIPT, "b")])
    drawing.save("page.html")
    shown = drawing._repr_html_()
    assert html.escape(Path("page.html").read_text()) in shown
    Path("notebook.html").write_text(f'<meta charset="utf-8">{shown}')
    page = visit("notebook.html")
    expect(page.frame_locator("iframe").locator("figure")).to_have_count(2)
    assert page.evaluate("document.images[0].naturalWidth") > 0 and page.title() != "ran"
    assert toroidal.growth("S4")._repr_html_() is None
