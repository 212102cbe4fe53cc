declare const brand: unique symbol;

/**
 * Something inside the module. It is valid until the workspace that made it closes. `Classes` names its class and every
 * class that this extends, so a handle can stand in for one of its base class.
 */
export interface Handle<Classes extends string> {
  readonly [brand]: Record<Classes, true>;
}
