// One view on the page: where it has been moved to, and what the pointer, the fingers and the keys do there.

/** @import {Data, Matrix, Pixel, Vector, ViewData} from "./data.js" */
/** @import {Frame} from "./renderer.js" */
import { DISC, FRAME, LIT, PIECE, SURFACE, VERTEX } from "./data.js";
import { LABELLED, Writer } from "./labels.js";
import { LENSES, applied, product } from "./lenses.js";
import { Renderer } from "./renderer.js";

/**
 * What the views of a page share.
 * @typedef {object} Page
 * @property {Data} data
 * @property {number} theme 0 for light, and 1 for dark.
 * @property {number} lit
 * @property {(element: number, isKept: boolean) => void} light
 * @property {(error: unknown) => void} fail
 */

// In pixels: vertices grow no larger, and a key moves so far.
const [LARGEST_BALL, KEY_STEP] = [13, 40];
const MOST_LABELS = 1500;
// A tiling that does not repeat ends at about this height on the hyperboloid.
const FURTHEST = 30;
/** @type {Record<string, Pixel>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class View {
  /**
   * @param {ViewData} own
   * @param {Page} page
   */
  constructor(own, page) {
    this.own = own;
    this.page = page;
    this.lens = LENSES[own.lens];
    this.figure = document.createElement("figure");
    this.canvas = document.createElement("canvas");
    this.overlay = document.createElement("canvas");
    const caption = Object.assign(document.createElement("figcaption"), { textContent: own.name });
    Object.assign(this.overlay, { tabIndex: 0, role: "img", ariaLabel: `${own.name}: arrow keys move it, and + and - zoom` });
    this.figure.append(this.canvas, this.overlay, caption);
    this.renderer = new Renderer(this.canvas, own, page.data);
    this.matrix = own.start;
    this.zoom = 1;
    /** @type {Pixel} In space only. */
    this.pan = [0, 0];
    /** @type {Map<number, Pixel>} The pointers that are down. */
    this.pointers = new Map();
    /** @type {((pixel: Pixel) => number) | undefined} The element at each pixel, until the view moves. */
    this.elements = undefined;
    this.isDue = false;
    this.dragged = 0;
    this.listen();
  }

  /** @returns {Frame} */
  frame() {
    const { own, pan, page } = this;
    /** @type {Pixel} */
    const size = [Math.max(1, this.figure.clientWidth), Math.max(1, this.figure.clientHeight)];
    const scale = this.zoom * Math.min(size[0] / 2 / own.extent[0], size[1] / 2 / own.extent[1]);
    const shrink = Math.min(1, LARGEST_BALL / (own.ball * scale * this.lens.see([0, 0, 1], own.distance)[2]));
    const [[left, bottom], [right, top]] = own.bounds;
    const isInSight = (/** @type {Matrix} */ matrix) => {
      const corners = [[left, bottom], [left, top], [right, bottom], [right, top]].map(([x, y]) => applied(matrix, [x, y, 1]));
      const reach = (/** @type {number} */ axis) => (size[axis] / 2 + LARGEST_BALL) / scale;
      return [0, 1].every((axis) => corners.some((at) => at[axis] < reach(axis)) && corners.some((at) => at[axis] > -reach(axis)));
    };
    const matrices = own.copies.map((copy) => product(this.matrix, copy)).filter((matrix) => own.lens !== "plane" || isInSight(matrix));
    return { matrices, size, pan, scale, shrink, lit: page.lit, theme: page.theme };
  }

  /** @param {Pixel} pixel */
  elementAt(pixel) {
    this.elements ??= this.renderer.elements(this.frame());
    return this.elements(pixel);
  }

  /** Asks for one new picture, however often it is called before that. */
  redraw() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      const frame = this.frame();
      const [width, height] = frame.size.map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
      for (const canvas of [this.canvas, this.overlay]) {
        if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      }
      this.renderer.draw(frame);
      this.writeLabels(frame);
    });
  }

  /**
   * The three numbers of a piece from `at` on, as a point.
   * @param {number} at
   * @returns {Vector}
   */
  pointAt(at) {
    const [x, y, z] = this.renderer.pieces.subarray(at, at + 3);
    return [x, y, this.own.lens === "space" ? z : this.own.lens === "plane" ? 1 : Math.hypot(1, x, y)];
  }

  /** @param {Frame} frame */
  writeLabels(frame) {
    const { own, renderer: { pieces, firstVertex, count, indexCount } } = this;
    const writer = new Writer(this.overlay, frame, this.page.data);
    if (own.lens === "poincare" || own.lens === "klein") {
      // No finite number of tiles reaches the rim.
      this.figure.style.background = `radial-gradient(circle, ${writer.css(SURFACE)} ${frame.scale - 1}px, ${writer.css(FRAME)} ${frame.scale}px, transparent ${frame.scale + 1}px)`;
    }
    /** @type {(point: Vector) => {pixel: Pixel, scale: number}[]} */
    const copiesOf = (point) => frame.matrices.flatMap((matrix) => {
      const [x, y, scale] = this.lens.see(applied(matrix, point), own.distance).map((number) => number * frame.scale);
      /** @type {Pixel} */
      const pixel = [x + frame.pan[0], y + frame.pan[1]];
      return pixel.every((at, axis) => Math.abs(at) < frame.size[axis] / 2 + 20) ? [{ pixel, scale }] : [];
    });
    const areLarge = own.ball * frame.shrink * frame.scale >= LABELLED;
    let left = MOST_LABELS;
    for (let at = firstVertex * PIECE; at < count * PIECE && own.ball > 0; at += PIECE) {
      const [colour, element] = [pieces[at + 8], pieces[at + 9]];
      if (element !== frame.lit && !(areLarge && left > 0) || element % 4 !== VERTEX) continue;
      for (const { pixel, scale } of copiesOf(this.pointAt(at))) {
        const radius = pieces[at + 6] * frame.shrink * scale;
        const isHidden = () => own.lens === "space" && areLarge && this.elementAt(pixel) !== element;
        if ((radius < LABELLED && (element !== frame.lit || own.lens !== "plane" && own.copies.length > 1)) || isHidden()) continue;
        if (!areLarge) writer.write("●", pixel, 13, writer.css(LIT));
        writer.label({ element, pixel, radius, colour, isSquare: pieces[at + 7] > DISC });
        left -= 1;
      }
    }
    for (const { text, at, size, colour } of own.words.slice(0, own.ball === 0 || areLarge ? 4 * MOST_LABELS : 0)) {
      // In space, a name counts as hidden if it lies in the far half.
      if (own.lens === "space" && indexCount > 0 && applied(this.matrix, at)[2] < 0) continue;
      for (const { pixel, scale } of copiesOf(at)) {
        if (size ? size * scale >= 5 : own.ball * scale >= LABELLED) writer.write(text, pixel, size * scale, writer.css(colour));
      }
    }
  }

  /**
   * Follows a `motion`. Of all copies, the nearest then becomes the first, so that one can go on without end.
   * @param {Matrix} motion
   */
  move(motion) {
    const all = this.own.copies.map((copy) => product(product(motion, this.matrix), copy));
    const nearest = all.reduce((best, next) => (Math.hypot(next[2][0], next[2][1]) < Math.hypot(best[2][0], best[2][1]) ? next : best));
    const isLost = all.length === 1 && nearest[2][2] > FURTHEST && nearest[2][2] > this.matrix[2][2];
    if (!isLost && nearest.flat().every(Number.isFinite)) this.matrix = this.lens.mended(nearest);
    this.elements = undefined;
    this.redraw();
  }

  /**
   * @param {Pixel} from
   * @param {Pixel} to
   * @param {boolean} slides Whether a view in space is moved, and not turned.
   */
  drag(from, to, slides) {
    const { scale } = this.frame();
    const isSlid = slides && this.own.lens === "space";
    if (isSlid) this.pan = [this.pan[0] + to[0] - from[0], this.pan[1] + to[1] - from[1]];
    const [start, end] = [from, isSlid ? from : to];
    this.move(this.lens.carrying([start[0] / scale, start[1] / scale], [end[0] / scale, end[1] / scale]));
  }

  /**
   * @param {number} factor
   * @param {Pixel} fixed
   */
  magnify(factor, fixed) {
    const isDisc = this.own.lens === "poincare" || this.own.lens === "klein";
    const gain = Math.min(Math.max(this.zoom * factor, isDisc ? 1 : 0.5), 2000) / this.zoom;
    this.zoom *= gain;
    this.pan = [gain * this.pan[0], gain * this.pan[1]];
    this.drag(isDisc ? fixed : [gain * fixed[0], gain * fixed[1]], fixed, true);
  }

  reset() {
    [this.matrix, this.zoom, this.pan, this.elements] = [this.own.start, 1, [0, 0], undefined];
    this.redraw();
  }

  /**
   * Brings the nearest copy of a vertex to the middle. One that is too small to see is magnified.
   * @param {number} element
   */
  centre(element) {
    const { own, renderer: { pieces, count } } = this;
    let at = 0;
    while (at < count * PIECE && pieces[at + 9] !== element) at += PIECE;
    if (at === count * PIECE) return;
    const radius = pieces[at + 6] * this.frame().scale;
    if (radius < 2) this.zoom *= 6 / radius;
    if (own.lens === "space") {
      this.move(this.lens.centring(applied(this.matrix, this.pointAt(at + 3))));
      const [x, y] = this.lens.see(applied(this.matrix, this.pointAt(at)), own.distance);
      const scale = this.zoom > 1 ? this.frame().scale : 0;
      this.pan = [-x * scale, -y * scale];
    } else {
      const copies = own.copies.map((copy) => applied(product(this.matrix, copy), this.pointAt(at)));
      this.move(this.lens.centring(copies.reduce((best, next) => (Math.hypot(...next) < Math.hypot(...best) ? next : best))));
    }
  }

  /**
   * @param {MouseEvent} event
   * @returns {Pixel}
   */
  pixelOf(event) {
    const { left, top, width, height } = this.overlay.getBoundingClientRect();
    return [event.clientX - left - width / 2, top + height / 2 - event.clientY];
  }

  /** @param {PointerEvent} event */
  follow(event) {
    const [from, to] = [this.pointers.get(event.pointerId), this.pixelOf(event)];
    if (!from) return this.page.light(this.elementAt(to), false);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, to);
    this.dragged += Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (!other) return this.drag(from, to, event.shiftKey);
    /** @type {(own: Pixel) => Pixel} */
    const middle = (own) => [(own[0] + other[0]) / 2, (own[1] + other[1]) / 2];
    const [before, after] = [from, to].map((own) => Math.max(1, Math.hypot(own[0] - other[0], own[1] - other[1])));
    this.drag(middle(from), middle(to), true);
    this.magnify(after / before, middle(to));
  }

  listen() {
    const { overlay, page } = this;
    overlay.addEventListener("pointerdown", (event) => {
      overlay.setPointerCapture(event.pointerId);
      this.dragged = this.pointers.size === 0 ? 0 : Infinity;
      this.pointers.set(event.pointerId, this.pixelOf(event));
    });
    overlay.addEventListener("pointermove", (event) => this.follow(event));
    overlay.addEventListener("pointerup", (event) => {
      this.pointers.delete(event.pointerId);
      if (this.dragged < 6) page.light(this.elementAt(this.pixelOf(event)), true);
    });
    overlay.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    overlay.addEventListener("pointerleave", () => page.light(0, false));
    overlay.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.magnify(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.pixelOf(event));
    }, { passive: false });
    overlay.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (arrow) this.drag([0, 0], [KEY_STEP * arrow[0], KEY_STEP * arrow[1]], event.shiftKey);
      else if (["+", "=", "-"].includes(event.key)) this.magnify(event.key === "-" ? 0.8 : 1.25, [0, 0]);
      else if (event.key === "Home") this.reset();
      else return;
      event.preventDefault();
    });
    this.canvas.addEventListener("webglcontextlost", () => page.fail(new Error("the browser has taken WebGL away")));
    new ResizeObserver(() => this.drag([0, 0], [0, 0], false)).observe(this.figure);
  }
}
