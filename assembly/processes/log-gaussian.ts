import { FourierGrid } from "../fourier";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { fillNormal } from "../random/normal";
import { Stream } from "../random/stream";
import { FAILED, Process } from "./process";

/** A heavy-tailed field can ask for far more points than its mean. */
const MOST_POINTS = 10000000;

/** Poisson points whose log intensity is a Gaussian field, drawn by circulant embedding (Wood and Chan 1994). */
@final
class LogGaussianCox extends Process {
  grid!: FourierGrid;
  cellWidth: f64 = 0.0;
  cellHeight: f64 = 0.0;
  /** The log of a cell's mean count, less half the field's variance. */
  logLevel: f64 = 0.0;
  private amplitudes: Doubles = Doubles.allocate(0);

  embed(variance: f64, scale: f64, isGaussian: bool): void {
    const grid = this.grid;
    const size = grid.size;
    for (let cell = 0; cell < size * size; cell++) {
      const dx = (<f64>min(cell % size, size - (cell % size)) * this.cellWidth) / scale;
      const dy = (<f64>min(cell / size, size - cell / size) * this.cellHeight) / scale;
      grid.real[cell] = Math.exp(isGaussian ? -(dx * dx + dy * dy) : -sqrt(dx * dx + dy * dy));
    }
    grid.transform();
    // Cutting the covariance off at the torus's edge leaves some eigenvalues just below zero.
    let total = 0.0;
    for (let cell = 0; cell < size * size; cell++) total += max(grid.real[cell], 0.0);
    this.amplitudes = Doubles.allocate(size * size);
    for (let cell = 0; cell < size * size; cell++)
      this.amplitudes[cell] = sqrt((variance * max(grid.real[cell], 0.0)) / total);
  }

  generate(stream: Stream, points: Points): void {
    const field = this.drawField(stream);
    const window = this.window;
    // A random offset of the grid makes the pattern exactly stationary.
    const left = -stream.uniform();
    const bottom = -stream.uniform();
    let untilNext = stream.exponential();
    points.reset(0);
    for (let row = 0; (bottom + <f64>row) * this.cellHeight < window.height; row++) {
      for (let column = 0; (left + <f64>column) * this.cellWidth < window.width; column++) {
        untilNext -= Math.exp(this.logLevel + field[row * this.grid.size + column]);
        if (<f64>points.count - untilNext > <f64>MOST_POINTS) {
          points.count = FAILED;
          return;
        }
        for (; untilNext < 0.0; untilNext += stream.exponential()) {
          const x = (left + <f64>column + stream.uniform()) * this.cellWidth;
          const y = (bottom + <f64>row + stream.uniform()) * this.cellHeight;
          if (window.contains(x, y)) points.push(x, y);
        }
      }
    }
  }

  private drawField(stream: Stream): Doubles {
    const grid = this.grid;
    const cells = grid.size * grid.size;
    fillNormal(stream, grid.real, cells);
    fillNormal(stream, grid.imaginary, cells);
    for (let cell = 0; cell < cells; cell += 2) {
      grid.real.setPair(cell, f64x2.mul(grid.real.pair(cell), this.amplitudes.pair(cell)));
      grid.imaginary.setPair(cell, f64x2.mul(grid.imaginary.pair(cell), this.amplitudes.pair(cell)));
    }
    grid.transform();
    return grid.real;
  }
}

/** The field lives on a torus that exceeds the bounding box by `margin`. @host */
export function createLogGaussianCox(
  window: Window,
  intensity: f64,
  variance: f64,
  scale: f64,
  isGaussian: bool,
  gridSize: i32,
  margin: f64,
): Process {
  const process = new LogGaussianCox(window);
  process.grid = new FourierGrid(gridSize);
  process.cellWidth = (window.width + margin) / <f64>gridSize;
  process.cellHeight = (window.height + margin) / <f64>gridSize;
  process.logLevel = Math.log(intensity * process.cellWidth * process.cellHeight) - 0.5 * variance;
  process.embed(variance, scale, isGaussian);
  return process;
}
