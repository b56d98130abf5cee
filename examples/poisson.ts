// Solves Poisson's equation in a cube by conjugate gradients, with the matrix and the vectors on one device throughout.
//
//   npx tsx examples/poisson.ts [--device NAME] [points along an edge]
//
// The equation is -laplace(u) = f in the unit cube, with u = 0 on its faces. The method is in conjugate-gradient.ts.
import { parseArgs } from 'node:util';
import { type Device, type DeviceName, openDevice } from 'cakesort';
import { axpy, fromCoo, norm, spmv } from 'cakesort/sparse';
import { conjugateGradient } from './conjugate-gradient';

const DEFAULT_SIDE = 40;

/** Its second derivative is -2, and second differences get that exactly. */
const arch = (t: number): number => t * (1 - t);

/** The 7-point stencil on `side` cubed inner points, with the f for which u is `arch(x) * arch(y) * arch(z)`. */
export function poissonProblem(side: number, device: Device) {
  const Floats = device.info.supportsFloat64 ? Float64Array : Float32Array;
  const [points, spacing] = [side ** 3, 1 / (side + 1)];
  const [b, exact] = [new Floats(points), new Floats(points)];
  const lowerCount = points + 3 * (points - side ** 2);
  const [indices, values] = [new Uint32Array(2 * lowerCount), new Floats(lowerCount)];
  let entry = 0;
  const store = (row: number, col: number, value: number) => {
    indices.set([row, col], 2 * entry);
    values[entry++] = value;
  };

  for (let point = 0; point < points; point++) {
    store(point, point, 6);
    const [x = 0, y = 0, z = 0] = [1, side, side ** 2].map((stride) => {
      const position = Math.floor(point / stride) % side;
      if (position > 0) store(point, point - stride, -1);
      return arch((position + 1) * spacing);
    });
    b[point] = 2 * (y * z + x * z + x * y) * spacing ** 2;
    exact[point] = x * y * z;
  }
  const a = fromCoo(
    { rows: points, cols: points, indices, values, symmetry: 'symmetric', triangle: 'lower' },
    { device },
  );
  return { a, b: device.upload(b), exact: device.upload(exact) };
}

function main(): void {
  const { values, positionals } = parseArgs({ options: { device: { type: 'string' } }, allowPositionals: true });
  const side = Number(positionals[0] ?? DEFAULT_SIDE);
  if (!Number.isInteger(side) || side < 1) {
    throw new Error(`The points along an edge must be a positive integer, not ${positionals[0]}.`);
  }
  const device = openDevice(values.device as DeviceName | undefined);
  const { a, b, exact } = poissonProblem(side, device);
  const tolerance = a.type === 'f64' ? 1e-10 : 1e-5;
  const { solution, iterations } = conjugateGradient(a, b, { tolerance, maxIterations: a.rows });

  const share = (difference: typeof b, whole: typeof b) => (norm(difference) / norm(whole)).toExponential(1);
  console.log(`${a.rows} unknowns and ${a.nnz} entries of ${a.type}, on ${device.info.id}.`);
  console.log(`iterations         ${iterations}`);
  console.log(`relative residual  ${share(axpy(b, spmv(a, solution), { beta: -1 }), b)}`);
  console.log(`relative error     ${share(axpy(exact, solution, { beta: -1 }), exact)}`);
  // It frees all that is on it.
  device.dispose();
}

if (require.main === module) main();
