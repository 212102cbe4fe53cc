// Eigenvalues and eigenvectors of a symmetric matrix: reflections make it tridiagonal, and rotations then diagonal.
import { Doubles } from "../memory";
import { add, addMultiple, dot, mul, splat, sub } from "../simd";

const MOST_SWEEPS = 60;

/** Leaves the three diagonals in `values` and `beside`, and the product of the reflections in `vectors`. */
function tridiagonalise(matrix: Doubles, size: i32, values: Doubles, beside: Doubles, vectors: Doubles): void {
  const work = Doubles.allocate(size);
  vectors.clear(size * size);
  for (let k = 0; k < size; k++) vectors[k * size + k] = 1.0;
  for (let k = 0; k < size; k++) {
    const left = size - k - 1;
    const normal = matrix.from(k * size + k + 1);
    const length = sqrt(dot(normal, normal, left));
    values[k] = matrix[k * size + k];
    beside[k] = 0.0;
    if (length == 0.0) continue;

    // The reflection I − 2 n nᵀ takes the rest of row k onto its first place.
    beside[k] = -copysign(length, normal[0]);
    normal.add(0, -beside[k]);
    const scale = 1.0 / sqrt(dot(normal, normal, left));
    for (let i = 0; i < left; i++) normal[i] = scale * normal[i];

    const corner = normal.from(size);
    for (let i = 0; i < left; i++) work[i] = dot(corner.from(i * size), normal, left);
    addMultiple(work, normal, splat(-dot(work, normal, left)), left);
    for (let i = 0; i < left; i++) {
      addMultiple(corner.from(i * size), work, splat(-2.0 * normal[i]), left);
      addMultiple(corner.from(i * size), normal, splat(-2.0 * work[i]), left);
    }

    const rows = vectors.from((k + 1) * size);
    work.clear(size);
    for (let i = 0; i < left; i++) addMultiple(work, rows.from(i * size), splat(normal[i]), size);
    for (let i = 0; i < left; i++) addMultiple(rows.from(i * size), work, splat(-2.0 * normal[i]), size);
  }
}

/** (a, b) becomes (c a + s b, c b − s a). */
function rotate(a: Doubles, b: Doubles, cosine: f64, sine: f64, count: i32): void {
  const c = splat(cosine);
  const s = splat(sine);
  let k = 0;
  for (; k + 1 < count; k += 2) {
    const first = a.pair(k);
    a.setPair(k, add(mul(c, first), mul(s, b.pair(k))));
    b.setPair(k, sub(mul(c, b.pair(k)), mul(s, first)));
  }
  if (k == count) return;
  const last = a[k];
  a[k] = cosine * last + sine * b[k];
  b[k] = cosine * b[k] - sine * last;
}

/** One QR step with Wilkinson's shift on the rows from `first` to `last`. Each rotation moves a bulge one row down. */
function sweep(values: Doubles, beside: Doubles, vectors: Doubles, size: i32, first: i32, last: i32): void {
  const half = 0.5 * (values[last - 1] - values[last]);
  const square = beside[last - 1] * beside[last - 1];
  let x = values[first] - values[last] + square / (half + copysign(sqrt(half * half + square), half));
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = sqrt(x * x + bulge * bulge);
    const c = length > 0.0 ? x / length : 1.0;
    const s = length > 0.0 ? bulge / length : 0.0;
    if (k > first) beside[k - 1] = length;
    const gap = values[k + 1] - values[k];
    const moved = s * (s * gap + 2.0 * c * beside[k]);
    values.add(k, moved);
    values.add(k + 1, -moved);
    x = beside[k] = c * s * gap + (c * c - s * s) * beside[k];
    bulge = s * beside[k + 1];
    beside[k + 1] = c * beside[k + 1];
    rotate(vectors.from(k * size), vectors.from((k + 1) * size), c, s, size);
  }
}

/** Destroys `matrix`. The eigenvalues come in no order, each with its row of `vectors`. @host */
export function symmetricEigen(matrix: Doubles, size: i32, values: Doubles, vectors: Doubles): void {
  const beside = Doubles.allocate(size);
  tridiagonalise(matrix, size, values, beside, vectors);
  for (let last = size - 1; last > 0; last--) {
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
      let first = last;
      while (first > 0 && abs(beside[first - 1]) > f64.EPSILON * (abs(values[first - 1]) + abs(values[first]))) first--;
      if (first == last) break;
      sweep(values, beside, vectors, size, first, last);
    }
    beside[last - 1] = 0.0;
  }
}
