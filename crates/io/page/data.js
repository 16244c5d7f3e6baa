// What the library has computed, and how it is unpacked. `html.rs` writes it.

/**
 * @typedef {[number, number, number]} Vector
 * @typedef {[Vector, Vector, Vector]} Matrix By columns.
 * @typedef {[number, number]} Pixel From the middle of a view, with y running up.
 * @typedef {[number, number[]]} Column A step, and the changes from each multiple of it to the next.
 * @typedef {{name: string, values: string[]}} Fact
 *
 * @typedef {object} ViewData
 * @property {string} name
 * @property {"plane" | "poincare" | "klein" | "space"} lens
 * @property {Matrix} start
 * @property {Matrix[]} copies
 * @property {Pixel} extent
 * @property {[Pixel, Pixel]} bounds
 * @property {number} distance
 * @property {number} hidden
 * @property {number} ball
 * @property {{text: string, at: Vector, size: number, colour: number}[]} words
 * @property {Column[]} pieces Both ends, the radius, the form, the colour and the element.
 * @property {Column[]} corners The point, the normal, the colour and the element.
 * @property {Column[]} triangles
 *
 * @typedef {object} Data
 * @property {ViewData[]} views
 * @property {[Vector, Vector][]} colours Each on a light page, and on a dark one.
 * @property {[string, number[], string][]} legend
 * @property {number} count The number of vertices.
 * @property {string[]} labels Empty if each is the number of its vertex.
 * @property {Column[]} ends
 * @property {number[][]} faces
 * @property {[Fact[], Fact[], Fact[]]} columns
 */

// An element is four times its index, plus its kind. 0 is none.
export const [VERTEX, EDGE, FACE] = [1, 2, 3];
// The places of some colours in the table.
export const [PLAIN, LIT, BACKGROUND, SURFACE, FRAME] = [1, 10, 288, 289, 290];
// The numbers of a piece and of a corner, and the first form that is a vertex.
export const [PIECE, CORNER, DISC] = [12, 8, 3];

/**
 * @param {string} text
 * @returns {Promise<Data>}
 */
export function unpacked(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/**
 * The numbers of the columns, row by row.
 * @param {Column[]} columns
 * @param {number} width The room for each row.
 * @returns {Float32Array}
 */
export function rows(columns, width) {
  const table = new Float32Array(width * columns[0][1].length);
  columns.forEach(([step, changes], column) => {
    let multiple = 0;
    changes.forEach((change, row) => {
      multiple += change;
      table[row * width + column] = multiple * step;
    });
  });
  return table;
}

/**
 * @param {Data} data
 * @param {number} vertex
 * @returns {string}
 */
export function labelOf(data, vertex) {
  return data.labels[vertex] ?? String(vertex);
}
