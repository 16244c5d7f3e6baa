"""The size of some pages, and the time of a frame in Chromium. It needs playwright."""

import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from measure import duration, run

COMMANDS = [
    "draw heawood",
    "draw K8 --surface auto --3d",
    "draw grid:50,50",
    "draw grid:250,200",
    "draw S8",
]
# Moves the first view by a key. A pixel is read back, so that the frame has been painted.
FRAME = """async () => {
    const [canvas, overlay] = document.querySelectorAll("figure canvas");
    const gl = canvas.getContext("webgl2");
    let start = 0;
    requestAnimationFrame(() => { start = performance.now(); });
    overlay.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    await new Promise(requestAnimationFrame);
    const script = performance.now() - start;
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    return [script, performance.now() - start];
}"""


def frame_times(browser: Browser, path: Path) -> list[float]:
    """The medians of the seconds in the script, and of those for the whole frame."""
    page = browser.new_page(viewport={"width": 1200, "height": 700})
    page.goto(path.as_uri())
    page.wait_for_selector("figure")
    frames = [page.evaluate(FRAME) for _ in range(16)][1:]
    page.close()
    return [statistics.median(times) / 1000 for times in zip(*frames, strict=True)]


def main() -> None:
    print("| page | size | script, a frame | whole frame | against the first row |")
    print("|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        flags, first = ["--enable-unsafe-swiftshader"], 0.0
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        for command in COMMANDS:
            path = Path(folder, "page.html")
            run(*command.split(), "-o", path, repeats=1)
            script, whole = frame_times(browser, path)
            first = first or whole
            size, times = path.stat().st_size / 1e6, f"{duration(script)} | {duration(whole)}"
            print(f"| `{command}` | {size:.2f} MB | {times} | {whole / first:.1f}× |")


if __name__ == "__main__":
    main()
