// Paints one view with WebGL, and tells which element is seen at each pixel.

/** @import {Data, Matrix, Pixel, ViewData} from "./data.js" */
import { CORNER, DISC, PIECE, rows } from "./data.js";
import { PIECES, TRIANGLES } from "./shaders.js";

/**
 * @typedef {object} Frame
 * @property {Matrix[]} matrices One for each copy that is in sight.
 * @property {Pixel} size
 * @property {Pixel} pan
 * @property {number} scale The pixels for a length of 1.
 * @property {number} shrink By how much vertices and edges are smaller, so that zooming makes room.
 * @property {number} lit
 * @property {number} theme
 */

const PIECES_IN_ROW = 640;
// Beyond so many pieces, fine edges are bare lines, which cost a third as much.
const MOST_SMOOTH = 30000;

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string[]} sources
 * @returns {WebGLProgram}
 */
function program(gl, sources) {
  const linked = gl.createProgram();
  [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, index) => {
    const shader = gl.createShader(kind);
    if (!shader) throw new Error("WebGL has stopped");
    gl.shaderSource(shader, sources[index]);
    gl.compileShader(shader);
    gl.attachShader(linked, shader);
  });
  gl.linkProgram(linked);
  if (!gl.getProgramParameter(linked, gl.LINK_STATUS)) throw new Error("this browser's WebGL refuses the shaders");
  return linked;
}

export class Renderer {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {ViewData} view
   * @param {Data} data
   */
  constructor(canvas, view, data) {
    const gl = canvas.getContext("webgl2", { antialias: view.pieces[0][1].length <= MOST_SMOOTH });
    if (!gl) throw new Error("this browser gives no WebGL 2");
    this.gl = gl;
    this.view = view;
    this.pieces = rows(view.pieces, PIECE);
    this.count = this.pieces.length / PIECE;
    this.firstVertex = this.count;
    while (this.firstVertex > 0 && this.pieces[(this.firstVertex - 1) * PIECE + 7] >= DISC) this.firstVertex -= 1;
    this.programs = [program(gl, TRIANGLES), program(gl, PIECES)];
    this.indexCount = view.triangles[0][1].length;

    const colours = [0, 1].flatMap((theme) => data.colours.flatMap((both) => [...both[theme], 255]));
    this.addTexture(0, gl.RGBA8, [data.colours.length, 2], new Uint8Array(colours));
    const height = Math.ceil((this.count + 1) / PIECES_IN_ROW);
    const padded = new Float32Array(height * PIECES_IN_ROW * PIECE);
    padded.set(this.pieces);
    this.addTexture(1, gl.RGBA32F, [3 * PIECES_IN_ROW, height], padded);

    this.mesh = gl.createVertexArray();
    gl.bindVertexArray(this.mesh);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, rows(view.corners, CORNER), gl.STATIC_DRAW);
    [3, 3, 2].forEach((count, index) => {
      gl.enableVertexAttribArray(index);
      gl.vertexAttribPointer(index, count, gl.FLOAT, false, 4 * CORNER, 12 * index);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(rows(view.triangles, 1)), gl.STATIC_DRAW);
    this.offscreen = gl.createFramebuffer();
    this.storage = [gl.createRenderbuffer(), gl.createRenderbuffer()];
  }

  /**
   * @param {number} unit
   * @param {number} format
   * @param {Pixel} size
   * @param {Uint8Array | Float32Array} numbers
   */
  addTexture(unit, format, [width, height], numbers) {
    const gl = this.gl;
    if (Math.max(width, height) > gl.getParameter(gl.MAX_TEXTURE_SIZE)) throw new Error("the graph is too large for this browser's WebGL");
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, numbers instanceof Uint8Array ? gl.UNSIGNED_BYTE : gl.FLOAT, numbers);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  }

  /**
   * Calls `paint` for each copy, with this program and these further whole and real numbers.
   * @param {number} index
   * @param {Frame} frame
   * @param {Record<string, number>} whole
   * @param {Record<string, number>} real
   * @param {() => void} paint
   */
  forCopies(index, frame, whole, real, paint) {
    const [gl, own] = [this.gl, this.programs[index]];
    const place = (/** @type {string} */ name) => gl.getUniformLocation(own, name);
    const lens = ["plane", "poincare", "klein", "space"].indexOf(this.view.lens);
    gl.useProgram(own);
    gl.bindVertexArray(index === 0 ? this.mesh : null);
    for (const [name, value] of Object.entries({ lens, lit: frame.lit || -1, theme: frame.theme, pieces: 1, ...whole })) gl.uniform1i(place(name), value);
    for (const [name, value] of Object.entries({ scale: frame.scale, shrink: frame.shrink, distance: this.view.distance, ...real })) gl.uniform1f(place(name), value);
    gl.uniform2fv(place("size"), frame.size);
    gl.uniform2fv(place("pan"), frame.pan);
    const matrix = place("matrix");
    for (const copy of frame.matrices) {
      gl.uniformMatrix3fv(matrix, false, copy.flat());
      paint();
    }
  }

  /**
   * @param {Frame} frame
   * @param {number} picking 1 for elements in place of colours.
   */
  paint(frame, picking) {
    const { gl, view, firstVertex, count } = this;
    const ball = view.ball * frame.scale * frame.shrink;
    const thin = Number(count > MOST_SMOOTH && view.ball > 0 && ball < 4);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    if (view.lens === "space") gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    if (this.indexCount > 0) {
      this.forCopies(0, frame, { picking }, {}, () => gl.drawElements(gl.TRIANGLES, this.indexCount, gl.UNSIGNED_INT, 0));
    }
    // On a surface, only that hides anything.
    gl.depthMask(this.indexCount === 0);
    for (const strength of view.hidden > 0 && !picking ? [view.hidden, 1] : [1]) {
      gl.depthFunc(strength < 1 ? gl.GREATER : gl.LEQUAL);
      const real = { strength, least: view.ball > 0 ? Math.min(4, 0.7 * ball) : 0 };
      this.forCopies(1, frame, { picking, thin }, real, () => gl.drawArrays(thin ? gl.LINES : gl.TRIANGLES, 0, (thin ? 2 : 6) * firstVertex));
      if (!thin || ball > 0.8 || picking) {
        this.forCopies(1, frame, { picking, thin: 0 }, real, () => gl.drawArrays(gl.TRIANGLES, 6 * firstVertex, 6 * (count - firstVertex)));
      }
    }
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, null);
    this.gl.viewport(0, 0, this.gl.drawingBufferWidth, this.gl.drawingBufferHeight);
    this.paint(frame, 0);
  }

  /**
   * @param {Frame} frame
   * @returns {(pixel: Pixel) => number} The element at each pixel.
   */
  elements(frame) {
    const [gl, [width, height]] = [this.gl, frame.size];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.offscreen);
    [[gl.RGBA8, gl.COLOR_ATTACHMENT0], [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT]].forEach(([format, role], index) => {
      gl.bindRenderbuffer(gl.RENDERBUFFER, this.storage[index]);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, role, gl.RENDERBUFFER, this.storage[index]);
    });
    gl.viewport(0, 0, width, height);
    this.paint({ ...frame, lit: 0 }, 1);
    const bytes = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return ([x, y]) => {
      const [column, row] = [Math.floor(x + width / 2), Math.floor(y + height / 2)];
      const at = 4 * (row * width + column);
      return column < 0 || column >= width || row < 0 || row >= height ? 0 : bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
    };
  }
}
