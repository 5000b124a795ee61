/** A position, and the value there of the function that is being maximised. */
export interface Ascent {
  position: Float64Array;
  height: number;
}

/**
 * Steps along `direction`, and halves the step's `length` until it goes uphill. If none of its
 * `tries` does, it gives the last. `heightAt` was last called at the position that it gives.
 */
export function stepUphill(
  heightAt: (position: Float64Array) => number,
  from: Ascent,
  direction: Float64Array,
  { length, tries }: { length: number; tries: number },
): Ascent {
  for (let tried = 1; ; tried++, length /= 2) {
    const position = from.position.map((value, i) => value + length * direction[i]);
    const height = heightAt(position);
    if (height > from.height || tried === tries) return { position, height };
  }
}
