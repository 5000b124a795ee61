import type { Backtest, Comparison } from './backtest-result.js';

/** The scores on which models are ranked. Less is better. */
export const ERROR_KEYS = ['rateRmse', 'tfrMae', 'cohortMape', 'crps'] as const;

/** Every model against every other, on each error that they have in common. */
export function allComparisons(result: Backtest): Comparison[] {
  return result.models.flatMap((model) =>
    result.models
      .filter((other) => other !== model)
      .flatMap((other) => {
        const both = result.where((each) => [model, other].includes(each.model)).shared();
        return ERROR_KEYS.filter((key) =>
          both.cases.some((each) => each.scores[key] !== undefined),
        ).map((key) => both.compare(model, other, key));
      }),
  );
}
