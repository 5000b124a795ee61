// Writes populations' names where a chart's rows have their codes.
import type { Datum, Figure } from './figure.js';

/** A surface, or a result such as a back-test that holds some as its `data`. */
interface Named {
  label: string;
  population?: string;
  name?: string;
  data?: readonly Named[];
}

const TEXT_FIELDS = ['x', 'y', 'series', 'panel', 'text'] as const;

/** The name for each code. Populations that share a name keep their codes, and so stay apart. */
function namesOf(given: Named | readonly Named[]): Map<unknown, string | undefined> {
  const surfaces = [given].flat().flatMap((each) => each.data ?? each);
  const telling = surfaces.filter(
    ({ population, name }) =>
      population &&
      name &&
      surfaces.every((other) => other.name !== name || other.population === population),
  );
  return new Map(telling.map(({ population, name }) => [population, name]));
}

/** The figure, with each code of a population in its option `surface` replaced by the name. */
export function withNames(figure: Figure): Figure {
  const names = namesOf(figure.options.surface ?? []);
  if (names.size === 0) return figure;
  const renamed = (datum: Datum): Datum =>
    TEXT_FIELDS.reduce(
      (each, field) =>
        names.has(each[field]) ? { ...each, [field]: names.get(each[field]) } : each,
      datum,
    );
  const layers = figure.layers.map((layer) => ({ ...layer, data: layer.data.map(renamed) }));
  return { ...figure, layers };
}
