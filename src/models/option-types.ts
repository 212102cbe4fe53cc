// npm run schema writes this file from the option schemas. Do not edit it.
import type { Warning } from "../core/errors.js";

export type SimulateOptions = {
  /** Seed of the random streams; drawn and reported if not given. */
  seed?: number | undefined;
};

type PlainModel =
  | BinomialModel
  | PoissonModel
  | ThomasModel
  | MaternClusterModel
  | MaternClusterTorusModel
  | PairedModel
  | LogGaussianCoxModel
  | MaternIModel
  | MaternIiModel
  | MaternBartlettModel
  | StraussModel
  | StraussHardCoreModel
  | SsiModel
  | DeterminantalModel
  | CellModel
  | TissueModel;

/** A point process and its parameters. */
export type Model = PlainModel | PatchworkModel;

/** a fixed number of independent points. */
export type BinomialModel = {
  model: "binomial";
  /** Number of points. */
  n?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Complete spatial randomness; with a trend, an inhomogeneous Poisson process. */
export type PoissonModel = {
  model: "poisson";
  /** Points per unit area or volume, at the trend's peak if there is one. */
  intensity?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Gaussian clusters round Poisson parents. */
export type ThomasModel = {
  model: "thomas";
  /** Clusters per unit area or volume. */
  parentIntensity: number;
  /** Mean number of points in a cluster. */
  clusterSize?: number | undefined;
  /** Standard deviation of each coordinate about the parent. */
  sigma: number;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Uniform discs or balls round Poisson parents. */
export type MaternClusterModel = {
  model: "matern-cluster";
  /** Clusters per unit area or volume. */
  parentIntensity: number;
  /** Mean number of points in a cluster. */
  clusterSize?: number | undefined;
  /** Radius of a cluster. */
  radius: number;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a fixed number of points in discs round a fixed number of parents, on a torus. */
export type MaternClusterTorusModel = {
  model: "matern-cluster-torus";
  /** Number of points. */
  n?: number | undefined;
  /** Number of clusters. */
  parents: number;
  /** Radius of a cluster. */
  radius: number;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Poisson points, each with a partner at about one distance. */
export type PairedModel = {
  model: "paired";
  /** Points per unit area, partners included. */
  intensity?: number | undefined;
  /** Mean distance to the partner. */
  distance: number;
  /** Standard deviation of that distance. @default 0 */
  distanceSd?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Poisson points whose log intensity is a Gaussian random field. */
export type LogGaussianCoxModel = {
  model: "log-gaussian-cox";
  /** Mean number of points per unit area. */
  intensity?: number | undefined;
  /** Variance of the field. */
  variance: number;
  /** Distance over which the field's correlation falls to 1/e. */
  scale: number;
  /** Shape of the field's correlation. @default "exponential" */
  covariance?: "exponential" | "gaussian" | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a hard core: both points of every close pair are removed. */
export type MaternIModel = {
  model: "matern-i";
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Points per unit area before inhibition. */
  proposalIntensity?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a hard core: the later point of every close pair is removed. */
export type MaternIiModel = {
  model: "matern-ii";
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Points per unit area before inhibition. */
  proposalIntensity?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a soft core: a point removes later ones within its own mark, up to the radius. */
export type MaternBartlettModel = {
  model: "matern-bartlett";
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Points per unit area before inhibition. */
  proposalIntensity?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a fixed number of points, where each close pair makes a pattern less likely. */
export type StraussModel = {
  model: "strauss";
  /** Number of points. */
  n?: number | undefined;
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Wrap the bounding box into a torus, so that points do not crowd the edge. @default true */
  periodic?: boolean | undefined;
  /** Factor for each close pair: 0 is a hard core and 1 no interaction. */
  gamma: number;
  /** Metropolis moves tried for each point. @default 100 */
  sweeps?: number | undefined;
  /** Distance within which no two points lie. */
  hardCore?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** The Strauss model with a hard core, beyond which points may repel or attract each other. */
export type StraussHardCoreModel = {
  model: "strauss-hard-core";
  /** Number of points. */
  n?: number | undefined;
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Wrap the bounding box into a torus, so that points do not crowd the edge. @default true */
  periodic?: boolean | undefined;
  /** Distance within which no two points lie. */
  hardCore: number;
  /** Factor for each close pair: below 1 points repel, and above 1, in strauss-hard-core, they attract. */
  gamma: number;
  /** Metropolis moves tried for each point; strauss-hard-core's default follows the packing. */
  sweeps?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Simple sequential inhibition: points arrive one by one, and are refused near an earlier one. */
export type SsiModel = {
  model: "ssi";
  /** Number of points. */
  n?: number | undefined;
  /** Distance within which points inhibit each other. */
  radius: number;
  /** Wrap the bounding box into a torus, so that points do not crowd the edge. @default true */
  periodic?: boolean | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** a Gaussian determinantal process: points repel each other softly, with no hard core. */
export type DeterminantalModel = {
  model: "determinantal";
  /** Mean number of points per unit area. */
  intensity?: number | undefined;
  /** Distance over which the covariance falls to 1/e; determinantal's default is its largest. */
  scale?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Square cells that hold no point, one or many: not random, yet with the K function of random points. */
export type CellModel = {
  model: "cell";
  /** Mean number of points per unit area. */
  intensity?: number | undefined;
  /** Number of points in a cell that has more than one. @default 10 */
  fullCell?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

/** Tumour cells in nests among other types of cell, with holes. */
export type TissueModel = {
  model: "tissue";
  /** Mean number of tumour cells. @default 400 */
  tumour?: number | undefined;
  /** Mean number of nests that are centred in the window. @default 8 */
  nests?: number | undefined;
  /** Radius of a nest; the default is 0.1 of the root of the area. */
  nestRadius?: number | undefined;
  /** Mean number of cells of all the other types. @default 600 */
  others?: number | undefined;
  /** Number of types, which are called A, B, …; the default is 2, or for tissue 6 with the tumour. */
  types?: number | undefined;
  /** Each type after B is this many times as common as the one before. @default 0.7 */
  abundance?: number | undefined;
  /** The share of type B that lies in the nests. @default 0 */
  infiltration?: number | undefined;
  /** Mean number of holes that are centred in the window. @default 2 */
  holes?: number | undefined;
  /** Radius of a hole; the default is 0.08 of the root of the area. */
  holeRadius?: number | undefined;
  /** Mean number of points, after any thinning; sets the model's size parameter. */
  meanCount?: number | undefined;
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
  /** Gives each point a type: at random, from one pattern for each type, or from clusters that the types partly share; or a size that depends on crowding. */
  marks?: "random" | "independent" | "linked" | "crowding" | undefined;
  /** With random marks, the share of type A; the others share the rest equally. */
  share?: number | undefined;
  /** With linked marks, the share of each type's clusters that all types have; the default is 1. */
  linkage?: number | undefined;
  /** With crowding marks, the power of the distance to the nearest neighbour that a size follows; the default is 0.5. */
  crowding?: number | undefined;
};

export type PatchworkModel = {
  model: "patchwork";
  /** Columns and rows of zones over the bounding box. */
  zones: readonly [number, number];
  /** a model for each zone, row by row from the lower left. */
  models: readonly PlainModel[];
  /** a trend by which the points are thinned. */
  trend?: Trend | undefined;
};

type Trend =
  | ExponentialTrend
  | GaussianTrend
  | LinearTrend
  | DoubleExponentialTrend
  | TwoGaussianTrend
  | RadialTrend
  | QuadraticTrend
  | PowerTrend
  | TruncatedNormalTrend
  | RootNTrend
  | RasterTrend
  | FunctionTrend;

export type ExponentialTrend = {
  type: "exponential";
  /** Strength of the trend. */
  beta: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
};

export type GaussianTrend = {
  type: "gaussian";
  /** Strength of the trend. */
  beta: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
  /** Position of the peak, as a share of the side. @default 0.5 */
  centre?: number | undefined;
};

export type LinearTrend = {
  type: "linear";
  /** Strength of the trend. */
  beta: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
};

export type DoubleExponentialTrend = {
  type: "double-exponential";
  /** Strength of the trend. */
  beta: number;
  /** Strength along z, in space. */
  betaZ?: number | undefined;
};

export type TwoGaussianTrend = {
  type: "two-gaussian";
  /** Strength of the trend. */
  beta: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
  /** Distance between the peaks, as a share of the side. @default 0.5 */
  separation?: number | undefined;
};

export type RadialTrend = {
  type: "radial";
  /** Strength of the trend. */
  beta: number;
  /** x of the peak, as a share of the side. @default 0.5 */
  centreX?: number | undefined;
  /** y of the peak, as a share of the side. @default 0.5 */
  centreY?: number | undefined;
  /** z of the peak, as a share of the depth; without it the trend does not vary with z. */
  centreZ?: number | undefined;
};

export type QuadraticTrend = {
  type: "quadratic";
  /** Strength of the trend. */
  beta: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
  /** Position of the vertex, as a share of the side. @default 0 */
  centre?: number | undefined;
};

export type PowerTrend = {
  type: "power";
  /** Power of the coordinate. */
  exponent: number;
  /** The axis along which the trend runs. @default "x" */
  axis?: "x" | "y" | "z" | undefined;
};

export type TruncatedNormalTrend = {
  type: "truncated-normal";
  /** Standard deviation along x, in the window's units. */
  sd: number;
  /** Standard deviation along y, as a multiple of that along x. @default 1 */
  aspect?: number | undefined;
  /** With centreZ, the same along z; the default is 1. */
  aspectZ?: number | undefined;
  /** x of the peak, as a share of the side. @default 0.5 */
  centreX?: number | undefined;
  /** y of the peak, as a share of the side. @default 0.5 */
  centreY?: number | undefined;
  /** z of the peak, as a share of the depth; without it the trend does not vary with z. */
  centreZ?: number | undefined;
};

export type RootNTrend = {
  type: "root-n";
  /** Strength of the trend. */
  beta: number;
};

export type RasterTrend = {
  type: "raster";
  /** Intensities by row, from the bottom row up. */
  values: readonly (readonly (number | null)[])[];
  /** In space, the number of equal layers that the rows make up, from the least z. */
  layers?: number | undefined;
  /** The raster's extent; the default is the window's bounding box. */
  box?: readonly [number, number, number, number] | undefined;
  /** Its coordinate system, which is only carried along. */
  crs?: string | undefined;
  /** Its name, which is only carried along. */
  name?: string | undefined;
  /** Whether a covariate test would take it as classes; a trend does not. */
  categorical?: boolean | undefined;
  /** The names of its classes, which are only carried along. */
  labels?: Readonly<Record<number, string>> | undefined;
  /** Whether it was reprojected or made coarser, which is only carried along. */
  resampled?: boolean | undefined;
  /** Those from reading it. */
  warnings?: readonly Warning[] | undefined;
};

export type FunctionTrend = {
  type: "function";
  intensity: (x: number, y: number, ...z: number[]) => number;
};
