/** A piece of work on `count` items, set up once and run many times. */
export abstract class Probe {
  constructor(public count: i32) {}

  abstract run(): void;
}
