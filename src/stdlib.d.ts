// stdlib is imported by deep path, which loads in milliseconds but bypasses its own declarations.

declare module '@stdlib/math/base/special/*' {
  const special: (...values: number[]) => number;
  export default special;
}

declare module '@stdlib/stats/base/dists/*' {
  const distribution: (...values: number[]) => number;
  export default distribution;
}

declare module '@stdlib/random/base/*' {
  const generator: {
    factory(options: {
      seed?: ArrayLike<number>;
      prng?: () => number;
    }): ((...parameters: number[]) => number) & { normalized: () => number };
  };
  export default generator;
}
