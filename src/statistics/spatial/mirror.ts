/**
 * The part of a row of values that is even, or odd, under reversing the row. When covariance
 * depends on distance alone the two parts are independent, and two problems of half the width
 * take a quarter of the work. Folding into both parts keeps lengths and angles.
 */
export class MirrorPart {
  /** The length of a folded row. */
  readonly size: number;
  /** Each place's position in the folded row, and its weight there. */
  readonly places: readonly { place: number; position: number; weight: number }[];

  constructor(width: number, sign: 1 | -1) {
    this.size = sign > 0 ? Math.ceil(width / 2) : Math.floor(width / 2);
    this.places = Array.from({ length: width }, (_, place) => {
      const image = width - 1 - place;
      const weight = place === image ? 1 : (place < image ? 1 : sign) * Math.SQRT1_2;
      return { place, position: Math.min(place, image), weight };
    }).filter(({ position }) => position < this.size);
  }

  /** The parts of a row of this width. A single place has no odd part. */
  static both(width: number): MirrorPart[] {
    return [new MirrorPart(width, 1), new MirrorPart(width, -1)].filter(({ size }) => size > 0);
  }

  fold(row: ArrayLike<number>): Float64Array {
    const folded = new Float64Array(this.size);
    for (const { place, position, weight } of this.places) folded[position] += weight * row[place];
    return folded;
  }

  /** The covariance of two folded rows, as a block, from that of places at each distance. */
  foldCovariance(byDistance: readonly number[]): Float64Array {
    const block = new Float64Array(this.size * this.size);
    for (const a of this.places) {
      for (const b of this.places) {
        const covariance = byDistance[Math.abs(a.place - b.place)];
        block[a.position * this.size + b.position] += a.weight * b.weight * covariance;
      }
    }
    return block;
  }

  /** Adds folded rows to the rows that they are part of. */
  addTo(rows: readonly Float64Array[], folded: readonly Float64Array[]): void {
    rows.forEach((row, t) => {
      for (const { place, position, weight } of this.places) {
        row[place] += weight * folded[t][position];
      }
    });
  }

  /** As {@link MirrorPart.addTo}, for the diagonal of a covariance or a precision. */
  addDiagonalTo(rows: readonly Float64Array[], folded: readonly Float64Array[]): void {
    rows.forEach((row, t) => {
      for (const { place, position, weight } of this.places) {
        row[place] += weight * weight * folded[t][position];
      }
    });
  }
}
