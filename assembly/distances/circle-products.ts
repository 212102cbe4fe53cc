// Going anticlockwise, an arc inside the window starts where the outline leaves the circle and ends where it enters. With
// the centre as 0 in the complex plane, the angle inside is therefore the argument of the product of the places of entry
// and the conjugates of those of leaving. A crossing costs one square root, and no angle.
import { EdgeTree } from "../geometry/edge-tree";
import { RUN } from "../geometry/runs";
import { allocate, Doubles } from "../memory";
import { add, highs, low, lows, mul, splat, squaredLength, sub } from "../simd";
import { CircleOrder, MOST_CIRCLES } from "./circle-order";
import { CrossedEdge, CrossedEdges } from "./crossed-edges";

/** The unit of length in the products, as a share of the largest radius. With it they hold a thousand factors. */
const UNIT: f64 = 0.6;
/** V8 would build a constant afresh in each turn of a loop. */
const ONE = memory.data<f64>([1.0]);

/** A piece of an edge along which the distance from the centre only rises, or only falls. */
@unmanaged
@final
class Piece {
  /** It crosses the circles whose squared radii are above `least` and up to `most`. */
  least: f64;
  most: f64;
  /** The edge's direction over the unit, with x negated if the piece runs inwards. */
  alongX: f64;
  alongY: f64;
  /** The signed distance of its line. */
  height: f64;
  /** The places among which those circles lie. */
  from: u16;
  to: u16;
  padding: i32;

  /** `range` and `direction` hold two fields each. Returns the next piece. */
  @inline set(range: v128, direction: v128, height: v128, crossed: CrossedEdge): Piece {
    v128.store(changetype<usize>(this), range, offsetof<Piece>("least"));
    v128.store(changetype<usize>(this), direction, offsetof<Piece>("alongX"));
    this.height = low(height);
    this.from = crossed.from;
    this.to = crossed.to;
    return this.next();
  }

  @inline next(): Piece {
    return changetype<Piece>(changetype<usize>(this) + offsetof<Piece>());
  }
}

@final
export class CircleProducts {
  /** For every two circles in order, the real parts of their products and then the imaginary parts. */
  values: Doubles = Doubles.allocate(2 * MOST_CIRCLES + 4);
  /** An even place. No edge crosses the circles before it, and they have no products. */
  first: i32 = 0;
  private crossed: CrossedEdges;
  private pieces: Piece;
  private endOfPieces: Piece;
  private perUnit: v128;
  private signOfX: v128 = f64x2(-0.0, 0.0);

  constructor(
    private tree: EdgeTree,
    private circles: CircleOrder,
    largest: f64,
  ) {
    this.perUnit = splat(1.0 / (UNIT * largest));
    this.pieces = this.endOfPieces = changetype<Piece>(allocate(2 * offsetof<Piece>() * RUN * tree.runCount));
    this.crossed = new CrossedEdges(tree, circles, largest);
  }

  /** For the circles as they are now arranged. */
  multiply(x: f64, y: f64): void {
    this.cutIntoPieces(this.crossed.find(x, y), x, y);
    this.clear();
    multiplyBy(this.values, this.circles.squares, this.pieces, this.endOfPieces);
  }

  /** The same again, but slowly, so that no number of factors takes a product out of the range of a double. */
  multiplyWithCare(): void {
    const values = this.values;
    this.clear();
    for (let piece = this.pieces; piece != this.endOfPieces; piece = piece.next()) {
      multiplyBy(values, this.circles.squares, piece, piece.next());
      for (let k = 2 * ((<i32>piece.from) & ~1); k < 2 * <i32>piece.to; k += 4) {
        const size = add(f64x2.abs(values.pair(k)), f64x2.abs(values.pair(k + 2)));
        values.setPair(k, f64x2.div(values.pair(k), size));
        values.setPair(k + 2, f64x2.div(values.pair(k + 2), size));
      }
    }
  }

  private clear(): void {
    const one = splat(1.0);
    for (
      let at = this.values.from(2 * this.first), k = this.circles.count - this.first;
      k > 0;
      k -= 2, at = at.from(4)
    ) {
      at.setPair(0, one);
      at.setPair(2, splat(0.0));
    }
  }

  private cutIntoPieces(end: CrossedEdge, x: f64, y: f64): void {
    const vertexX = this.tree.x;
    const vertexY = this.tree.y;
    const directions = this.tree.directions;
    const ownX = splat(x);
    const ownY = splat(y);
    const perUnit = this.perUnit;
    const signOfX = this.signOfX;
    let first = this.circles.count + 1;
    let piece = this.pieces;
    for (let crossed = this.crossed.first; crossed != end; crossed = crossed.next()) {
      const edge = crossed.edge;
      first = min(first, <i32>crossed.from);
      // The lanes are the edge's start and its end.
      const dx = sub(vertexX.pair(edge), ownX);
      const dy = sub(vertexY.pair(edge), ownY);
      const direction = directions.pair(2 * edge);
      const alongX = lows(direction, direction);
      const alongY = highs(direction, direction);
      const squares = squaredLength(dx, dy);
      const swapped = v128.shuffle<f64>(squares, squares, 1, 0);
      const height = sub(mul(alongY, dx), mul(alongX, dy));
      let nearest = f64x2.pmin(squares, swapped);
      const turned = v128.xor(mul(direction, perUnit), v128.and(sub(swapped, squares), signOfX));
      if (i64x2.bitmask(add(mul(alongX, dx), mul(alongY, dy))) == 1) {
        // The edge passes the centre, so it has a second piece, from the foot of the perpendicular to its nearer end.
        const toFoot = f64x2.pmin(nearest, mul(height, height));
        piece = piece.set(lows(toFoot, nearest), v128.xor(turned, signOfX), height, crossed);
        nearest = toFoot;
      }
      piece = piece.set(lows(nearest, f64x2.pmax(squares, swapped)), turned, height, crossed);
    }
    this.endOfPieces = piece;
    this.first = first & ~1;
  }
}

function multiplyBy(products: Doubles, squares: Doubles, piece: Piece, endOfPieces: Piece): void {
  const one = v128.load64_splat(ONE);
  for (; piece != endOfPieces; piece = piece.next()) {
    const least = splat(piece.least);
    const most = splat(piece.most);
    const alongX = splat(piece.alongX);
    const alongY = splat(piece.alongY);
    const height = splat(piece.height);
    const squaredHeight = mul(height, height);
    const footReal = mul(height, alongY);
    const footImaginary = mul(height, alongX);
    // Aligned vectors can be forwarded from the last piece's stores.
    const from = (<i32>piece.from) & ~1;
    let product = changetype<usize>(products.from(2 * from));
    let square = changetype<usize>(squares.from(from));
    const end = changetype<usize>(squares.from(piece.to));
    do {
      const squared = v128.load(square);
      const isCrossed = v128.and(f64x2.gt(squared, least), f64x2.le(squared, most));
      const along = f64x2.sqrt(f64x2.pmax(splat(0.0), sub(squared, squaredHeight)));
      const real = v128.bitselect(add(footReal, mul(along, alongX)), one, isCrossed);
      const imaginary = v128.and(sub(footImaginary, mul(along, alongY)), isCrossed);
      const oldReal = v128.load(product);
      const oldImaginary = v128.load(product, 16);
      v128.store(product, sub(mul(oldReal, real), mul(oldImaginary, imaginary)));
      v128.store(product, add(mul(oldReal, imaginary), mul(oldImaginary, real)), 16);
      product += 32;
    } while ((square += 16) < end);
  }
}
