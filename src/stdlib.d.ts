// stdlib is imported by deep path, which loads in milliseconds but bypasses its own declarations.

declare module '@stdlib/math/base/special/*' {
  const special: (...values: number[]) => number;
  export default special;
}

declare module '@stdlib/random/base/gamma/lib/gamma.js' {
  export default function gamma(
    uniform: () => number,
    normal: () => number,
    rate: number,
    d: number,
    c: number,
  ): number;
}

declare module '@stdlib/random/base/improved-ziggurat/lib/improved_ziggurat.js' {
  export default function ziggurat(uniform: () => number, word: () => number): () => number;
}

declare module '@stdlib/random/base/poisson/lib/poisson.js' {
  export default function poisson(uniform: () => number, mean: number): number;
}
