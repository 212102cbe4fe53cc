// One estimate of the variance, made in the same way from points and from simulated sheets.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { fillNormal } from "../random/normal";
import { Stream } from "../random/stream";
import { Statistic } from "../simulation";
import { Basis, Projector } from "./basis";
import { Spectra } from "./whittle";

/** For the flat spectrum and then for each scale: the deviance, and the variance relative to a Poisson process's. */
@final
class SeriesFits extends Statistic {
  window!: Window;
  projector!: Projector;
  spectra!: Spectra;
  coefficients!: Doubles;

  measure(points: Points, values: Doubles): void {
    const spectra = this.spectra;
    this.projector.ofPoints(points, this.window, this.coefficients);
    // The first coefficients are those of the powers, which would take up a trend.
    spectra.take(this.coefficients.from(this.projector.basis.count - spectra.count));
    for (let scale = 0; scale <= spectra.scales; scale++) {
      spectra.fitAt(scale);
      values.setPair(2 * scale, f64x2(spectra.deviance, spectra.variance));
    }
  }
}

/** @host */
export function createSeriesFits(window: Window, basis: Doubles, spectra: Doubles): Statistic {
  const fitted = new Spectra(spectra);
  const statistic = new SeriesFits(2 * (fitted.scales + 1));
  statistic.window = window;
  statistic.projector = new Projector(new Basis(basis));
  statistic.spectra = fitted;
  statistic.coefficients = Doubles.allocate(statistic.projector.basis.count);
  return statistic;
}

/** Only a sheet's slowest cosines bear on its statistics, so the other coefficients are drawn as independent normals. */
@final
export class SheetVariance {
  private projected: Doubles;
  private coefficients: Doubles;

  constructor(
    private projector: Projector,
    private spectra: Spectra,
    private powers: i32,
  ) {
    this.projected = Doubles.allocate(projector.basis.count);
    this.coefficients = Doubles.allocate(spectra.count + 1);
  }

  of(noise: Doubles, stream: Stream): f64 {
    const basis = this.projector.basis;
    fillNormal(stream, this.coefficients, this.spectra.count);
    this.projector.ofGrid(noise, this.projected);
    for (let k = 0; k < basis.count; k++) {
      const place = <i32>basis.products[3 * k + 2] - this.powers;
      if (place >= 0) this.coefficients[place] = this.projected[k];
    }
    this.spectra.take(this.coefficients);
    return this.spectra.bestVariance();
  }
}

/** The basis's candidates are `powers` powers, and then the first of the cosines that `spectra` is for. @host */
export function createSheetVariance(basis: Doubles, spectra: Doubles, powers: i32): SheetVariance {
  return new SheetVariance(new Projector(new Basis(basis)), new Spectra(spectra), powers);
}
