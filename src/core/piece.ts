declare const exported: unique symbol;

/** A module of kernels, as the build embeds it. `Exports` is what can be called once it is loaded. */
export interface Piece<Exports> {
  readonly name: string;
  readonly base64: string;
  readonly [exported]?: Exports;
}
