// The waves of a window: orthonormal patterns on its blocks, from the broadest to the finest. On a rectangle they are much
// like cosines. The coefficients of a stationary pattern on them are nearly uncorrelated, whatever the window's shape.
import { Doubles, Ints, tableSize } from "../memory";
import { addMultiple, dot, splat } from "../simd";
import { symmetricEigen } from "./eigen";

/**
 * The waves are the eigenvectors of an exponential covariance between the blocks, each of which is x, y and mass. Returns
 * each wave's rank, which is about 0 for the broadest, and then the waves.
 * @host
 */
export function wavesOfBlocks(blocks: Doubles, count: i32): Doubles {
  const matrix = Doubles.allocate(count * count);
  let meanDistance = 0.0;
  let total = 0.0;
  for (let a = 0; a < count; a++) {
    total += blocks[3 * a + 2];
    for (let b = 0; b < count; b++) {
      const dx = blocks[3 * a] - blocks[3 * b];
      const dy = blocks[3 * a + 1] - blocks[3 * b + 1];
      meanDistance += (matrix[a * count + b] = sqrt(dx * dx + dy * dy)) / <f64>(count * count);
    }
  }
  for (let a = 0; a < count; a++) {
    for (let b = 0; b <= a; b++) {
      const correlation = a == b ? 1.0 : Math.exp(-matrix[a * count + b] / meanDistance);
      const weight = sqrt(blocks[3 * a + 2] / total) * sqrt(blocks[3 * b + 2] / total);
      matrix[a * count + b] = matrix[b * count + a] = weight * correlation;
    }
  }
  const values = Doubles.allocate(count);
  const ranks = Doubles.zeros(count + count * count);
  symmetricEigen(matrix, count, values, ranks.from(count));
  // A soft count of the larger eigenvalues, so that the waves that a symmetry makes alike have one rank.
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const ratio = max(values[a], 1e-15) / max(values[b], 1e-15);
      const cube = ratio * ratio * ratio;
      if (b != a) ranks.add(a, 1.0 / (1.0 + cube * cube));
    }
  }
  return ranks;
}

/** A wave's part within the blocks is about exp(LEAK × rank) − 1 of its part between them: (ωh)² / 12 for 256 blocks of side h. */
const LEAK: f64 = Math.PI / 768.0;

/** The waves, pooled in bands of like rank. One more band holds all that varies within the blocks. */
@final
export class Waves {
  bands: i32 = 0;
  /** For each band, its number of waves and their mean rank. */
  sizes: Doubles;
  ranks: Doubles;
  private bandOfWave: Ints;

  constructor(
    public masses: Doubles,
    public cells: i32,
    private blockOfCell: Ints,
    private blocks: Doubles,
    public count: i32,
    private waves: Doubles,
  ) {
    const bandOfWave = (this.bandOfWave = Ints.allocate(count));
    let bands = 0;
    for (let wave = 0; wave < count; wave++)
      bands = max(bands, 1 + (bandOfWave[wave] = <i32>(6.0 * Math.log(1.0 + 0.25 * waves[wave]))));
    const sizes = (this.sizes = Doubles.zeros(bands));
    const ranks = (this.ranks = Doubles.zeros(bands));
    for (let wave = 0; wave < count; wave++) {
      sizes.add(bandOfWave[wave], 1.0);
      ranks.add(bandOfWave[wave], waves[wave]);
    }
    for (let band = 0; band < bands; band++) ranks[band] = ranks[band] / max(1.0, sizes[band]);
    this.bands = bands;
  }

  /** For each band, the sums of products of some functions' coefficients. The bands add up to their products by mass. */
  products(functions: Doubles, size: i32): Doubles {
    const cells = this.cells;
    const count = this.count;
    const products = Doubles.zeros(tableSize(this.bands + 1, size * size));
    const within = products.from(this.bands * size * size);
    const onBlocks = Doubles.zeros(size * count);
    const weighted = Doubles.allocate(cells);
    for (let a = 0; a < size; a++) {
      const own = onBlocks.from(a * count);
      for (let cell = 0; cell < cells; cell++)
        own.add(this.blockOfCell[cell], (weighted[cell] = this.masses[cell] * functions[a * cells + cell]));
      for (let block = 0; block < count; block++) own[block] = own[block] / sqrt(this.blocks[3 * block + 2]);
      for (let b = 0; b <= a; b++)
        within[a * size + b] = within[b * size + a] =
          dot(weighted, functions.from(b * cells), cells) - dot(own, onBlocks.from(b * count), count);
    }
    const coefficients = Doubles.allocate(size);
    for (let wave = 0; wave < count; wave++) {
      for (let a = 0; a < size; a++)
        coefficients[a] = dot(this.waves.from((1 + wave) * count), onBlocks.from(a * count), count);
      const band = products.from(this.bandOfWave[wave] * size * size);
      for (let a = 0; a < size; a++) addMultiple(band.from(a * size), coefficients, splat(coefficients[a]), size);
    }
    return products;
  }

  /** The same, but what a smooth function varies within the blocks goes with the waves that it is part of. */
  productsOfSums(functions: Doubles, size: i32): Doubles {
    const products = this.products(functions, size);
    const within = products.from(this.bands * size * size);
    let held = 0.0;
    let leaked = 0.0;
    for (let a = 0; a < size; a++) {
      held += within[a * size + a];
      for (let band = 0; band < this.bands; band++)
        leaked += (Math.exp(LEAK * this.ranks[band]) - 1.0) * products[(band * size + a) * size + a];
    }
    const share = held >= leaked ? 1.0 : max(0.0, held / leaked);
    for (let band = 0; band < this.bands; band++) {
      const own = products.from(band * size * size);
      const leak = share * (Math.exp(LEAK * this.ranks[band]) - 1.0);
      addMultiple(within, own, splat(-leak), size * size);
      addMultiple(own, own, splat(leak), size * size);
    }
    return products;
  }

  grainOf(values: Doubles): f64 {
    const count = this.count;
    const blocks = this.blocks;
    const sums = Doubles.zeros(count);
    for (let cell = 0; cell < this.cells; cell++) sums.add(this.blockOfCell[cell], this.masses[cell] * values[cell]);
    let spacing = 0.0;
    for (let a = 0; a < count; a++) {
      let nearest = Infinity;
      for (let b = 0; b < count; b++) {
        const dx = blocks[3 * a] - blocks[3 * b];
        const dy = blocks[3 * a + 1] - blocks[3 * b + 1];
        if (b != a) nearest = min(nearest, dx * dx + dy * dy);
      }
      spacing += nearest / <f64>count;
    }
    let along = 0.0;
    let aslant = 0.0;
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < a; b++) {
        const dx = blocks[3 * a] - blocks[3 * b];
        const dy = blocks[3 * a + 1] - blocks[3 * b + 1];
        const square = dx * dx + dy * dy;
        // On a square lattice, this reaches as far as a knight's move.
        if (square > 5.5 * spacing || square == 0.0) continue;
        along += (sums[a] * sums[b] * (dx * dx - dy * dy)) / square;
        aslant += (sums[a] * sums[b] * 2.0 * dx * dy) / square;
      }
    }
    return 0.5 * Math.atan2(aslant, along);
  }
}

/** The angle from the x axis along which a function's sums in neighbouring blocks are most alike. @host */
export function grainOf(waves: Waves, values: Doubles): f64 {
  return waves.grainOf(values);
}

/** From what `cutIntoBlocks` and `wavesOfBlocks` gave. @host */
export function createWaves(
  masses: Doubles,
  cells: i32,
  blockOfCell: Ints,
  blocks: Doubles,
  count: i32,
  waves: Doubles,
): Waves {
  return new Waves(masses, cells, blockOfCell, blocks, count, waves);
}
