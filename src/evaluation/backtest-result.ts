import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import type { Surface } from '../demography/surface.js';
import { Random } from '../numerics/random.js';
import { quantile, sum } from '../numerics/vectors.js';
import { averageScores, type CaseResult, type Scores } from './case-scores.js';
import type { BacktestDesign } from './design.js';

/** One model's scores, averaged over the cases that did not fail. */
export interface ModelScores extends Scores {
  /** The model's label. */
  model: string;
  /** Cases tried, the failed ones included. */
  cases: number;
  /** Cases that gave no forecast. */
  failed: number;
  /** Cases whose forecast came with a warning. They are scored like the others. */
  warned: number;
}

/** What scores can be broken down by. */
export interface Breakdown {
  /** The number of years after the origin. */
  horizon: number;
  /** The mother's age. */
  age: number;
  /** The population's code. */
  population: string;
  /** The last year that the model saw. */
  origin: number;
}

/** Two models on the cases that both ran. Intervals are 95%, and need two populations or more. */
export interface Comparison {
  /** The label of the model that is judged. */
  model: string;
  /** The label of the model that it is judged against. */
  baseline: string;
  /** The score that is compared. */
  score: keyof Scores;
  /** The number of cases that both ran. */
  cases: number;
  /** The number of populations among those cases. */
  populations: number;
  /** The model's mean score less the baseline's: below 0, the model errs less. */
  difference: number;
  /** The lower end of the difference's interval. */
  differenceLower?: number;
  /** The upper end of the difference's interval. */
  differenceUpper?: number;
  /** The model's mean score over the baseline's. Absent if that is 0. */
  ratio?: number;
  /** The lower end of the ratio's interval. */
  ratioLower?: number;
  /** The upper end of the ratio's interval. */
  ratioUpper?: number;
}

const RESAMPLES = 2000;

const caseName = (result: CaseResult): string => `${result.origin} ${result.population}`;

function grouped<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}

function scoresOver(
  model: string,
  cases: readonly CaseResult[],
  part: (result: CaseResult) => Scores,
): ModelScores {
  const ran = cases.filter((result) => result.error === undefined);
  const warned = ran.filter((result) => result.warnings.length > 0).length;
  return {
    model,
    cases: cases.length,
    failed: cases.length - ran.length,
    warned,
    ...averageScores(ran.map(part)),
  };
}

/** One population's summed scores under two models. */
interface Block {
  ours: number;
  theirs: number;
  cases: number;
}

function contrast(blocks: readonly Block[]): { difference: number; ratio: number } {
  const total = (key: keyof Block): number => sum(blocks.map((block) => block[key]));
  return {
    difference: (total('ours') - total('theirs')) / total('cases'),
    ratio: total('ours') / total('theirs'),
  };
}

/** The results of a back-test, and the ways to sum them up. */
export class Backtest extends Tabular {
  /** The models' labels. */
  readonly models: readonly string[];

  constructor(
    /** One for each model, population and origin, failed or not. */
    readonly cases: readonly CaseResult[],
    /** Which forecasts were made, and what was scored. */
    readonly design: BacktestDesign,
    /** The populations that were forecast. */
    readonly data: readonly Surface[],
  ) {
    super();
    this.models = [...new Set(cases.map((result) => result.model))];
  }

  /** What was tested, for titles. It is marked where any data are simulated or split. */
  get label(): string {
    const origins = this.cases.map((result) => result.origin).sort((a, b) => a - b);
    const [first, last] = [origins[0], origins.at(-1)];
    const populations = new Set(this.cases.map((result) => result.population));
    const used = this.data.filter((surface) => populations.has(surface.population));
    const parts = [
      used.length === 1 ? used[0].name : `${used.length} populations`,
      origins.length > 0 && (first === last ? `origin ${first}` : `origins ${first}–${last}`),
      used.some(({ source }) => source.simulated) && 'simulated',
      used.some(({ source }) => source.split) && 'split from age groups',
      used.some(({ source }) => source.interpolated) && 'interpolated from periods',
    ];
    return parts.filter(Boolean).join(', ');
  }

  /** Whether the data have only TFRs, so that no rate or cohort is scored. */
  get tfrOnly(): boolean {
    return this.data.length > 0 && this.data.every(({ source }) => source.tfrOnly);
  }

  /** Each model's scores. Where some cases failed, rank models by `shared().summary()`. */
  summary(): ModelScores[] {
    return this.models.map((model) => this.scoresOf(model));
  }

  /** One model's scores. */
  scoresOf(model: string): ModelScores {
    return scoresOver(model, this.casesOf(model), (result) => result.scores);
  }

  /** Each model's scores at each horizon, age, population or origin. */
  by<Key extends keyof Breakdown>(key: Key): (ModelScores & Pick<Breakdown, Key>)[] {
    if (key === 'age' && this.tfrOnly) return [];
    const { horizon, ages } = this.design;
    const rowsOf = (model: string): [string | number, ModelScores][] => {
      const cases = this.casesOf(model);
      if (key === 'horizon' || key === 'age') {
        const [first, last] = key === 'age' ? ages : [1, horizon];
        return Array.from({ length: last - first + 1 }, (_, i) => [
          first + i,
          scoresOver(
            model,
            cases,
            (result) => (key === 'age' ? result.byAge : result.byHorizon)[i],
          ),
        ]);
      }
      return [...grouped(cases, (result) => (key === 'origin' ? result.origin : result.population))]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([value, group]) => [value, scoresOver(model, group, (result) => result.scores)]);
    };
    return this.models
      .flatMap(rowsOf)
      .map(
        ([value, { model, ...scores }]) =>
          ({ model, [key]: value, ...scores }) as ModelScores & Pick<Breakdown, Key>,
      );
  }

  /** The cases that `keep` accepts, such as those from the later origins. */
  where(keep: (result: CaseResult) => boolean): Backtest {
    return new Backtest(this.cases.filter(keep), this.design, this.data);
  }

  /** The cases that every model ran. */
  shared(): Backtest {
    const failed = new Set(this.failures().map(caseName));
    return this.where((result) => !failed.has(caseName(result)));
  }

  /** The cases that gave no forecast. */
  failures(): CaseResult[] {
    return this.cases.filter((result) => result.error !== undefined);
  }

  /**
   * Compares two models on the cases that both ran. One population's cases overlap in time, so the
   * bootstrap behind the intervals resamples whole populations.
   *
   * @param score - By default `rateRmse`, or `tfrMae` if the data have only TFRs.
   */
  compare(
    model: string,
    baseline: string,
    score: keyof Scores = this.tfrOnly ? 'tfrMae' : 'rateRmse',
  ): Comparison {
    const theirScores = new Map(
      this.casesOf(baseline).map((result) => [caseName(result), result.scores[score]]),
    );
    const pairs = this.casesOf(model).flatMap((result) => {
      const [ours, theirs] = [result.scores[score], theirScores.get(caseName(result))];
      return ours === undefined || theirs === undefined
        ? []
        : [{ population: result.population, ours, theirs }];
    });
    if (pairs.length === 0) {
      throw new InputError(
        `${model} and ${baseline} share no case with a ${score}: see failures() for why.`,
      );
    }
    const blocks = [...grouped(pairs, (pair) => pair.population).values()].map((group) => ({
      ours: sum(group.map((pair) => pair.ours)),
      theirs: sum(group.map((pair) => pair.theirs)),
      cases: group.length,
    }));
    const random = new Random(1);
    const resampled = Array.from({ length: RESAMPLES }, () =>
      contrast(blocks.map(() => blocks[random.integer(blocks.length)])),
    );
    const finite = (value: number): number | undefined =>
      Number.isFinite(value) ? value : undefined;
    const bound = (key: 'difference' | 'ratio', p: number): number | undefined =>
      blocks.length > 1
        ? finite(
            quantile(
              resampled.map((each) => each[key]),
              p,
            ),
          )
        : undefined;
    const { difference, ratio } = contrast(blocks);
    return {
      ...{ model, baseline, score, cases: pairs.length, populations: blocks.length },
      difference,
      differenceLower: bound('difference', 0.025),
      differenceUpper: bound('difference', 0.975),
      ratio: finite(ratio),
      ratioLower: bound('ratio', 0.025),
      ratioUpper: bound('ratio', 0.975),
    };
  }

  toTable(): Table {
    const summary = this.summary();
    const { tfrOnly } = this;
    const coverage = tfrOnly ? 'tfrCoverage' : 'coverage';
    const rows = summary.map((scores) => ({
      model: scores.model,
      cases: scores.cases,
      failed: scores.failed,
      ...(tfrOnly
        ? { 'TFR MAE': scores.tfrMae }
        : {
            'rate RMSE': scores.rateRmse,
            'TFR MAE': scores.tfrMae,
            'cohort error, %': scores.cohortMape,
            CRPS: scores.crps,
          }),
      'in 50%': scores[`${coverage}50`],
      'in 80%': scores[`${coverage}80`],
      'in 95%': scores[`${coverage}95`],
    }));
    const { horizon, ages } = this.design;
    return new Table(rows, {
      caption: `Back-test: ${this.label}; ${horizon} years ahead, ${tfrOnly ? 'TFRs only' : `ages ${ages[0]}–${ages[1]}`}`,
      warnings: summary.flatMap((scores) => this.troubleOf(scores)),
    });
  }

  private troubleOf({ model, cases, failed, warned }: ModelScores): string[] {
    const own = this.casesOf(model);
    const failure = own.find((result) => result.error !== undefined);
    const doubt = own.find((result) => result.warnings.length > 0);
    return [
      failure &&
        `${model} failed in ${failed} of ${cases} cases, and its scores cover only the others. The first, ${failure.population} ${failure.origin}: ${failure.error}`,
      doubt &&
        `${model} warned in ${warned} of ${cases} cases. The first, ${doubt.population} ${doubt.origin}: ${doubt.warnings[0]}`,
    ].filter((text) => text !== undefined);
  }

  private casesOf(model: string): CaseResult[] {
    if (this.models.includes(model)) return this.cases.filter((result) => result.model === model);
    throw new InputError(`The back-test has no model "${model}": use ${this.models.join(', ')}.`);
  }
}
