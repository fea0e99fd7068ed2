/** Seeded, so that a failed run can be repeated. */
export function dice(seed: number): (sides: number) => number {
  return (sides) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 16) % sides;
  };
}
