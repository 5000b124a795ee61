import type { AnyDefinition } from './registry.js';

/** Holds the place of a model that is not built yet. */
export function unbuilt(name: string): AnyDefinition {
  const refuse = (): never => {
    throw new Error(`${name} is not built yet.`);
  };
  const schema = { name, rules: {}, defaults: {}, presets: { paper: {} } };
  return {
    ...schema,
    about: '',
    needs: 'rates',
    minimumYears: 1,
    estimate: refuse,
    assemble: refuse,
  };
}
