// Writes the labels of a view on a canvas that lies over it.

/** @import {Data, Pixel, Vector} from "./data.js" */
/** @import {Frame} from "./renderer.js" */
import { BACKGROUND, LIT, PLAIN, labelOf } from "./data.js";

/**
 * A copy of a vertex on the screen.
 * @typedef {{element: number, pixel: Pixel, radius: number, colour: number, isSquare: boolean}} Spot
 */

const TYPE = 13;
// The radius in pixels from which a vertex holds a short label, and has any label beside it.
export const [HOLDS, LABELLED] = [8, 4];

export class Writer {
  /**
   * Clears the canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {Frame} frame
   * @param {Data} data
   */
  constructor(canvas, frame, data) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot write on a canvas");
    const ratio = canvas.width / frame.size[0];
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.setTransform(ratio, 0, 0, ratio, canvas.width / 2, canvas.height / 2);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    this.context = context;
    this.frame = frame;
    this.data = data;
    /** @type {Set<number>} The squares of a grid that labels have taken. */
    this.taken = new Set();
  }

  /** @type {(colour: number) => Vector} */
  rgb = (colour) => this.data.colours[colour][this.frame.theme];
  /** @type {(colour: number) => string} */
  css = (colour) => `rgb(${this.rgb(colour).join()})`;

  /**
   * Takes the room for a label, if that is free.
   * @param {Pixel} middle
   * @param {number} width
   * @returns {boolean}
   */
  take([x, y], width) {
    const squares = [];
    for (let column = Math.floor((x - width / 2) / 7); column <= (x + width / 2) / 7; column += 1) {
      squares.push(...[-1, 0, 1].map((side) => 4096 * Math.floor((y + side * 0.45 * TYPE) / 7) + column));
    }
    if (squares.some((square) => this.taken.has(square))) return false;
    squares.forEach((square) => this.taken.add(square));
    return true;
  }

  /**
   * @param {string} text
   * @param {Pixel} pixel
   * @param {number} size 0 for the usual size, with a halo, and only where there is room.
   * @param {string} colour
   */
  write(text, [x, y], size, colour) {
    const context = this.context;
    context.font = `${size || TYPE}px system-ui, sans-serif`;
    if (!size) {
      if (!this.take([x, y], context.measureText(text).width)) return;
      Object.assign(context, { strokeStyle: this.css(BACKGROUND), lineWidth: 3 });
      context.strokeText(text, x, -y);
    }
    context.fillStyle = colour;
    context.fillText(text, x, 0.05 * size - y);
  }

  /** @param {Spot} spot */
  label({ element, pixel: [x, y], radius, colour, isSquare }) {
    const [context, isLit, label] = [this.context, element === this.frame.lit, labelOf(this.data, element >> 2)];
    if (label.length > 3 || radius < HOLDS) {
      const short = label.length > 40 ? `${label.slice(0, 40)}…` : label;
      // Bare numbers beside small dots would only hide the drawing.
      if (label.length > 3 || isLit) this.write(short, [x, y + radius + 0.75 * TYPE], 0, this.css(isLit ? LIT : PLAIN));
      return;
    }
    const fill = colour === PLAIN ? BACKGROUND : colour;
    Object.assign(context, { fillStyle: this.css(fill), strokeStyle: this.css(isLit ? LIT : PLAIN), lineWidth: radius * (isLit ? 0.3 : 0.12) });
    context.beginPath();
    if (isSquare) context.rect(x - 0.9 * radius, -y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
    else context.arc(x, -y, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    const [red, green, blue] = this.rgb(fill);
    const isLight = 0.3 * red + 0.59 * green + 0.11 * blue > 125;
    this.write(label, [x, y], radius * (label.length > 2 ? 0.92 : 1.15), isLight ? "#1d2733" : "#ffffff");
  }
}
