// The constants of dual averaging: γ, t₀ and κ in Hoffman and Gelman (2014).
const SHRINKAGE = 0.05;
const EARLY_DAMPING = 10;
const FORGETTING = 0.75;

/** Tunes a step size during warm-up by dual averaging. Make a new one when the metric changes. */
export class StepSizeTuner {
  private count = 0;
  private meanShortfall = 0;
  private meanLogStep: number;

  constructor(
    private readonly initial: number,
    private readonly targetAcceptance: number = 0.8,
  ) {
    this.meanLogStep = Math.log(initial);
  }

  /** Learns from one transition's acceptance, and gives the step size to try next. */
  update(acceptance: number): number {
    const count = ++this.count;
    const shortfall = this.targetAcceptance - acceptance;
    this.meanShortfall += (shortfall - this.meanShortfall) / (count + EARLY_DAMPING);
    const logStep =
      Math.log(10 * this.initial) - (Math.sqrt(count) / SHRINKAGE) * this.meanShortfall;
    this.meanLogStep += (logStep - this.meanLogStep) * count ** -FORGETTING;
    return Math.exp(logStep);
  }

  /** The step size to sample with. */
  get settled(): number {
    return Math.exp(this.meanLogStep);
  }
}

/**
 * The stretches of warm-up iterations, [start, end), over which a metric is estimated. They double
 * in length. Before them the chain finds the posterior; after them only the step size is tuned.
 */
export function metricWindows(warmup: number): { start: number; end: number }[] {
  if (warmup < 20) return [];
  const last = warmup - Math.min(50, Math.ceil(0.2 * warmup));
  const windows = [];
  let start = Math.min(75, Math.ceil(0.15 * warmup));
  for (let length = 25; start < last; length *= 2) {
    const end = start + 3 * length > last ? last : start + length;
    windows.push({ start, end });
    start = end;
  }
  return windows;
}
