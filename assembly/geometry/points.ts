import { Doubles, Ints, Scratch, tableSize } from "../memory";

/** Versions come from one counter, so that new points at the address of freed ones never pass for them. */
let latestVersion: i64 = 0;

/** Points, measured from the least corner of their window's bounding box, and any columns that they carry. */
@final
export class Points {
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  /** Only points in space have one. */
  z: Doubles = Doubles.allocate(0);
  hasZ: bool = false;
  count: i32 = 0;
  /** Changes whenever the locations do, so that statistics can share what they derive from them. */
  version: i64 = 0;
  /** The same for the columns. New marks on old locations leave pair and neighbour searches valid. */
  columnVersion: i64 = 0;
  columnCount: i32 = 0;
  /** The number under which the host keeps the columns' names and labels. */
  legend: i32 = 0;
  private capacity: i32 = 0;
  private zCapacity: i32 = 0;
  private columns: Doubles | null = null;
  private columnStorage: Scratch | null = null;

  /** Starts a new planar pattern of `count` points with no columns, to be written by the caller. */
  reset(count: i32): void {
    this.count = this.columnCount = 0;
    this.hasZ = false;
    this.reserve(count);
    this.count = count;
    this.version = this.columnVersion = ++latestVersion;
  }

  /** Puts a new pattern in space. The caller writes each z. */
  addZ(): void {
    this.hasZ = true;
    if (this.zCapacity < this.capacity) this.z = Doubles.allocate((this.zCapacity = this.capacity));
  }

  /** Starts a new pattern that is in space if `hasZ`. */
  resetWithZ(count: i32, hasZ: bool): void {
    this.reset(count);
    if (hasZ) this.addZ();
  }

  /** To be called after changing locations in place. */
  noteMoved(): void {
    this.version = ++latestVersion;
  }

  /** Starts new columns for the present points, to be written by the caller. */
  resetColumns(columnCount: i32, legend: i32): void {
    if (this.columnStorage === null) this.columnStorage = new Scratch();
    this.columns = this.columnStorage!.doubles(tableSize(columnCount, this.count));
    this.columnCount = columnCount;
    this.legend = legend;
    this.columnVersion = ++latestVersion;
  }

  /** Starts a new pattern with another's locations, and no columns. */
  copyLocations(source: Points): void {
    this.resetWithZ(source.count, source.hasZ);
    this.x.copy(source.x, source.count);
    this.y.copy(source.y, source.count);
    if (source.hasZ) this.z.copy(source.z, source.count);
  }

  /** Gives each point the columns of the source's point with that index. */
  takeRows(source: Points, rows: Ints): void {
    this.resetColumns(source.columnCount, source.legend);
    for (let index = 0; index < source.columnCount; index++) {
      const from = source.column(index);
      const to = this.column(index);
      for (let i = 0, count = this.count; i < count; i++) to[i] = from[rows[i]];
    }
  }

  /** Keeps only the points with these indices, which ascend, and their columns. */
  keep(rows: Ints, count: i32): void {
    for (let i = 0; i < count; i++) this.putFrom(i, this, rows[i]);
    for (let index = 0; index < this.columnCount; index++) {
      const from = this.column(index);
      const to = this.columns!.from(index * count);
      for (let i = 0; i < count; i++) to[i] = from[rows[i]];
    }
    this.count = count;
    this.version = this.columnVersion = ++latestVersion;
  }

  @inline column(index: i32): Doubles {
    return this.columns!.from(index * this.count);
  }

  @inline push(x: f64, y: f64): void {
    if (this.count == this.capacity) this.reserve(this.count + 1);
    this.put(this.count++, x, y);
  }

  @inline put(index: i32, x: f64, y: f64): void {
    this.x[index] = x;
    this.y[index] = y;
  }

  /** Adds one of the source's points, in either dimension. */
  @inline pushFrom(source: Points, index: i32): void {
    if (this.count == this.capacity) this.reserve(this.count + 1);
    this.putFrom(this.count++, source, index);
  }

  @inline putFrom(index: i32, source: Points, from: i32): void {
    this.put(index, source.x[from], source.y[from]);
    if (this.hasZ) this.z[index] = source.z[from];
  }

  @inline pushInSpace(x: f64, y: f64, z: f64): void {
    this.push(x, y);
    this.z[this.count - 1] = z;
  }

  private reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = max(count, 2 * this.capacity);
    const x = Doubles.allocate(this.capacity);
    const y = Doubles.allocate(this.capacity);
    x.copy(this.x, this.count);
    y.copy(this.y, this.count);
    this.x = x;
    this.y = y;
    if (!this.hasZ) return;
    const z = this.z;
    this.addZ();
    this.z.copy(z, this.count);
  }
}

/** Remembers which pattern a shared computation last saw. */
@final
export class LastSeen {
  private version: i64 = -1;

  /** Whether the locations are new since the last call. */
  @inline changed(points: Points): bool {
    if (this.version == points.version) return false;
    this.version = points.version;
    return true;
  }
}

/** @host */
export function createPoints(count: i32): Points {
  return resetPoints(new Points(), count, false);
}

/** @host */
export function resetPoints(points: Points, count: i32, hasZ: bool): Points {
  points.resetWithZ(count, hasZ);
  return points;
}

/** @host */
export function pointCount(points: Points): i32 {
  return points.count;
}

/** @host */
export function pointCoordinates(points: Points, axis: i32): Doubles {
  return axis == 0 ? points.x : axis == 1 ? points.y : points.z;
}

/** Writes every x, then every y and then any z, measured from another origin. The points stay as they are. @host */
export function copyCoordinates(points: Points, dx: f64, dy: f64, dz: f64, target: Doubles): void {
  const count = points.count;
  for (let i = 0; i < count; i += 2) target.setPair(i, f64x2.add(points.x.pair(i), f64x2.splat(dx)));
  for (let i = 0; i < count; i += 2) target.setPair(count + i, f64x2.add(points.y.pair(i), f64x2.splat(dy)));
  if (points.hasZ) for (let i = 0; i < count; i++) target[2 * count + i] = points.z[i] + dz;
}

/** Returns the room for the new columns, end to end. @host */
export function resetColumns(points: Points, columnCount: i32, legend: i32): Doubles {
  points.resetColumns(columnCount, legend);
  return points.column(0);
}

/** The columns end to end. @host */
export function pointColumns(points: Points): Doubles {
  return points.column(0);
}

/** −1 for points with no columns. @host */
export function pointLegend(points: Points): i32 {
  return points.columnCount > 0 ? points.legend : -1;
}

/** @host */
export function pointVersion(points: Points, ofColumns: bool): f64 {
  return <f64>(ofColumns ? points.columnVersion : points.version);
}

/** @host */
export function shiftPoints(points: Points, dx: f64, dy: f64, dz: f64): void {
  for (let i = 0; i < points.count; i++) points.put(i, points.x[i] + dx, points.y[i] + dy);
  if (points.hasZ) for (let i = 0; i < points.count; i++) points.z.add(i, dz);
  points.noteMoved();
}

/** @host */
export function stretchPoints(points: Points, xFactor: f64, yFactor: f64): void {
  for (let i = 0; i < points.count; i++) points.put(i, points.x[i] * xFactor, points.y[i] * yFactor);
  points.noteMoved();
}
