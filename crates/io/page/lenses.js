// The geometry of each kind of view: where a point is seen, and the motion that carries one pixel to another.

/** @import {Matrix, Pixel, Vector} from "./data.js" */

/**
 * Pixels are in units of the view here.
 * @typedef {object} Lens
 * @property {(point: Vector, distance: number) => Vector} see Its pixel, and how large things are there.
 * @property {(from: Pixel, to: Pixel) => Matrix} carrying
 * @property {(point: Vector) => Matrix} centring It brings a point, or in space a direction, to the middle.
 * @property {(matrix: Matrix) => Matrix} mended Without the drift that rounding brings to a long product.
 */

/** @type {Matrix} */
const IDENTITY = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** @type {(of: (axis: number) => number) => Vector} */
const vector = (of) => [of(0), of(1), of(2)];
/** @type {(matrix: Matrix, change: (column: Vector) => Vector) => Matrix} */
const byColumns = ([x, y, z], change) => [change(x), change(y), change(z)];
/** @type {(matrix: Matrix, point: Vector) => Vector} */
export const applied = ([x, y, z], point) => vector((axis) => x[axis] * point[0] + y[axis] * point[1] + z[axis] * point[2]);
/** @type {(left: Matrix, right: Matrix) => Matrix} */
export const product = (left, right) => byColumns(right, (column) => applied(left, column));

/**
 * The motions of the sphere or the hyperbolic plane, which keep the form xx + yy + `sign` zz.
 * @param {number} sign
 * @returns {{between: (from: Vector, to: Vector) => Matrix, mended: (matrix: Matrix) => Matrix}}
 */
function motions(sign) {
  /** @type {(a: Vector, b: Vector) => number} */
  const form = (a, b) => a[0] * b[0] + a[1] * b[1] + sign * a[2] * b[2];
  /** @type {(a: Vector) => Vector} */
  const unit = (a) => vector((axis) => a[axis] / Math.sqrt(Math.abs(form(a, a))));
  /** @type {(a: Vector, along: Vector, times: number) => Vector} */
  const less = (a, along, times) => vector((axis) => a[axis] - (times * along[axis] * form(a, along)) / form(along, along));
  /** @type {(along: Vector) => Matrix} */
  const reflection = (along) => byColumns(IDENTITY, (column) => less(column, along, 2));
  return {
    between(from, to) {
      const [start, end] = [unit(from), unit(to)];
      // The small term leaves a way between opposite points.
      return product(reflection(vector((axis) => start[axis] + end[axis] + 1e-12)), reflection(start));
    },
    mended([x, y, z]) {
      const first = less(x, z, 1);
      return [unit(first), unit(less(less(y, z, 1), first, 1)), unit(z)];
    },
  };
}

/**
 * @param {boolean} isKlein
 * @returns {Lens}
 */
function disc(isKlein) {
  const { between, mended } = motions(-1);
  /** @type {(pixel: Pixel) => Vector} */
  const pointAt = (pixel) => {
    // The rim is infinitely far, so a drag ends a little before it.
    const share = Math.min(1, (isKlein ? 0.99 : 0.93) / Math.hypot(...pixel));
    const [x, y] = [share * pixel[0], share * pixel[1]];
    return isKlein ? [x, y, 1] : [2 * x, 2 * y, 1 + x * x + y * y];
  };
  return {
    see: ([x, y, z]) => (isKlein ? [x / z, y / z, z ** -1.5] : [x / (1 + z), y / (1 + z), 1 / (1 + z)]),
    carrying: (from, to) => between(pointAt(from), pointAt(to)),
    centring: (point) => between(point, [0, 0, 1]),
    mended,
  };
}

/** @type {Record<string, Lens>} */
export const LENSES = {
  plane: {
    see: ([x, y]) => [x, y, 1],
    carrying: (from, to) => [IDENTITY[0], IDENTITY[1], [to[0] - from[0], to[1] - from[1], 1]],
    centring: ([x, y]) => [IDENTITY[0], IDENTITY[1], [-x, -y, 1]],
    mended: (matrix) => matrix,
  },
  poincare: disc(false),
  klein: disc(true),
  space: {
    see: ([x, y, z], distance) => vector((axis) => ([x, y, 1][axis] * distance) / (distance - z)),
    carrying: (from, to) => motions(1).between([0, 0, 1], [1.5 * (to[0] - from[0]), 1.5 * (to[1] - from[1]), 1]),
    centring: (direction) => motions(1).between(direction, [0, 0, 1]),
    mended: motions(1).mended,
  },
};
