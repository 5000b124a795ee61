// The arithmetic that can be differentiated: each function with its derivatives.
import type { Kernel } from './autodiff.js';
import { digamma, logGamma, logistic } from './special.js';

export const KERNELS = {
  plus(out, a, byA, b, byB) {
    for (let i = 0; i < out.length; i++) {
      out[i] = a[i] + b[i];
      byA[i] = byB[i] = 1;
    }
  },
  minus(out, a, byA, b, byB) {
    for (let i = 0; i < out.length; i++) {
      out[i] = a[i] - b[i];
      byA[i] = 1;
      byB[i] = -1;
    }
  },
  times(out, a, byA, b, byB) {
    for (let i = 0; i < out.length; i++) out[i] = (byB[i] = a[i]) * (byA[i] = b[i]);
  },
  over(out, a, byA, b, byB) {
    for (let i = 0; i < out.length; i++) {
      out[i] = a[i] / b[i];
      byA[i] = 1 / b[i];
      byB[i] = -out[i] * byA[i];
    }
  },
  pow(out, a, byA, b, byB) {
    for (let i = 0; i < out.length; i++) {
      out[i] = a[i] ** b[i];
      byA[i] = b[i] && b[i] * (a[i] === 0 ? 0 ** (b[i] - 1) : out[i] / a[i]);
      byB[i] = out[i] && out[i] * Math.log(a[i]);
    }
  },
  exp(out, a, byA) {
    for (let i = 0; i < out.length; i++) out[i] = byA[i] = Math.exp(a[i]);
  },
  log(out, a, byA) {
    for (let i = 0; i < out.length; i++) {
      out[i] = Math.log(a[i]);
      byA[i] = 1 / a[i];
    }
  },
  logistic(out, a, byA) {
    for (let i = 0; i < out.length; i++) {
      out[i] = logistic(a[i]);
      byA[i] = out[i] * (1 - out[i]);
    }
  },
  logGamma(out, a, byA) {
    for (let i = 0; i < out.length; i++) {
      out[i] = logGamma(a[i]);
      byA[i] = digamma(a[i]);
    }
  },
} satisfies Record<string, Kernel>;
