// The product's kernels, each alone on uniform points in the unit square.
import { createDoubleSum, summedPairs } from "../../assembly/discrepancy/double-sum";
import { Kernel, withProjections } from "../../assembly/discrepancy/kernel";
import { sweptDiscrepancy } from "../../assembly/discrepancy/sweep";
import { DiscAreas } from "../../assembly/distances/disc-areas";
import { createIsotropicK, createKFunction } from "../../assembly/distances/k-function";
import { PlaneNeighbours } from "../../assembly/distances/plane-neighbours";
import { Correction, Radii } from "../../assembly/distances/radii";
import { Overlap } from "../../assembly/geometry/overlap";
import { Points } from "../../assembly/geometry/points";
import { Window } from "../../assembly/geometry/window";
import { Doubles, markHeap, releaseHeap } from "../../assembly/memory";
import { fillNormal } from "../../assembly/random/normal";
import { Stream } from "../../assembly/random/stream";
import { createSheetSampler } from "../../assembly/sheet/sampler";
import { Sampler, Statistic } from "../../assembly/simulation";
import { Sorter } from "../../assembly/sorting";
import { LocalEnergy } from "../../assembly/spectra/energy";
import { Waves } from "../../assembly/spectra/waves";
import { Probe } from "./probe";

export { arithmetic, copy, randomBits } from "./ceilings";

const square = new Window(1.0, 1.0, 1e-15);
const stream = new Stream();
stream.restart(1.0, 0, 0.0, 0);
const points = new Points();
const rows = Doubles.allocate(100_000);
const output = Doubles.allocate(100_000);
const centred = new Kernel(0.0, 0.0, 0.5, 0.0, 0.0, 0.5);

/** Every run gets new points, so that the processor cannot learn its branches. */
export function run(probe: Probe): void {
  probe.run();
}

class DoubleSum extends Probe {
  kernel!: Kernel;

  run(): void {
    const mark = markHeap();
    stream.fillUniform(rows, 5 * this.count, 1.0);
    output[0] = summedPairs(createDoubleSum(rows, this.count, 5, withProjections(this.kernel, 1.0)), 0, 1);
    releaseHeap(mark);
  }
}

export function doubleSum(count: i32, isWraparound: bool): Probe {
  const probe = new DoubleSum(count);
  probe.kernel = isWraparound ? new Kernel(0.5, 0.0, 0.0, 1.0, -2.0, 1.0) : centred;
  return probe;
}

class Sort extends Probe {
  sorter: Sorter = new Sorter();

  run(): void {
    stream.fillUniform(rows, 2 * this.count, 1.0);
    this.sorter.sort(rows, output, this.count, 0.0, 1.0);
  }
}

export function sort(count: i32): Probe {
  return new Sort(count);
}

class Sweep extends Probe {
  run(): void {
    const mark = markHeap();
    stream.fillUniform(rows, 2 * this.count, 1.0);
    output[0] = sweptDiscrepancy(rows, this.count, 2, centred, 1.0);
    releaseHeap(mark);
  }
}

export function sweep(count: i32): Probe {
  return new Sweep(count);
}

class Normals extends Probe {
  run(): void {
    fillNormal(stream, output, this.count);
  }
}

export function normals(count: i32): Probe {
  return new Normals(count);
}

class Sheet extends Probe {
  sampler!: Sampler;

  run(): void {
    this.sampler.draw(stream, output);
  }
}

export function sheet(side: i32): Probe {
  const probe = new Sheet(side);
  probe.sampler = createSheetSampler(square, centred, side, 1.0, 1.0, null);
  return probe;
}

class PairCounts extends Probe {
  k!: Statistic;

  run(): void {
    square.scatter(stream, points, this.count);
    this.k.measure(points, output);
  }
}

/** K at 512 distances up to a quarter of the side. */
export function pairCounts(count: i32, isIsotropic: bool): Probe {
  const radii = Doubles.allocate(512);
  for (let k = 0; k < 512; k++) radii[k] = <f64>(k + 1) / 2048.0;
  const probe = new PairCounts(count);
  const overlap = new Overlap(square, radii, 0.25);
  const distances = new Radii(radii, 512, radii[0], 1e-15);
  probe.k = isIsotropic
    ? createIsotropicK(overlap, distances)
    : createKFunction(overlap, distances, Correction.None, false);
  return probe;
}

class Discs extends Probe {
  areas: DiscAreas = new DiscAreas(square, 12);

  run(): void {
    square.scatter(stream, points, this.count);
    this.areas.sum(points, output);
  }
}

export function discs(count: i32): Probe {
  return new Discs(count);
}

class Neighbours extends Probe {
  search: PlaneNeighbours = new PlaneNeighbours(square, 0.0);

  run(): void {
    square.scatter(stream, points, this.count);
    this.search.update(points);
  }
}

export function neighbours(count: i32): Probe {
  return new Neighbours(count);
}

class Periodogram extends Probe {
  energy!: LocalEnergy;

  run(): void {
    square.scatter(stream, points, this.count);
    this.energy.integrate(points, 1.0, 1.0, output);
  }
}

/** Nine frequencies, with the default filter on a default tile. */
export function periodogram(count: i32): Probe {
  const probe = new Periodogram(count);
  stream.fillUniform(rows, 18, 10.0);
  probe.energy = new LocalEnergy(new Waves(rows, 9), 0.25);
  return probe;
}
