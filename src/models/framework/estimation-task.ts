// A page must stay responsive, so it sends a model without chains to a worker as one task.
import { serialExecutor, type Task } from '../../core/executor.js';
import { withWork } from '../../core/work.js';
import { Surface, type SurfaceData } from '../../demography/surface.js';
import type { AnyDefinition, FitContext, ModelDefinition, Sampling } from './definition.js';
import type { Estimation, Fit } from './fit.js';
import { referenceMemo } from './reference.js';

export interface EstimationInput {
  model: string;
  settings: object;
  sampling: Sampling;
  surface: SurfaceData;
  reference: SurfaceData[];
}

/** The task that estimates a whole model. `definitionNamed` finds the model where the task runs. */
export function estimationTask(
  definitionNamed: (name: string) => AnyDefinition,
): Task<EstimationInput, Estimation<unknown>> {
  return {
    module: import.meta.url,
    name: 'estimation',
    builtIn: true,
    run: ({ model, settings, sampling, surface, reference }, report) =>
      withWork(
        model,
        { executor: serialExecutor, onProgress: ({ fraction }) => report(fraction) },
        (work) =>
          definitionNamed(model).estimate(new Surface(surface), settings, {
            ...sampling,
            reference: reference.map((data) => new Surface(data)),
            memo: referenceMemo,
            work,
          }),
      ),
  };
}

/** What `definition.estimate` gives, computed on the work's executor. */
export async function estimateElsewhere<Settings extends object, State>(
  definition: ModelDefinition<Settings, State, Fit>,
  surface: Surface,
  settings: Settings,
  { seed, chains, draws, warmup, reference, work }: FitContext,
): Promise<Estimation<State>> {
  const input = {
    model: definition.name,
    settings,
    sampling: { seed, chains, draws, warmup },
    surface: surface.toData(),
    reference: reference.map((each) => each.toData()),
  };
  const [estimation] = await work.map(
    estimationTask(() => definition as AnyDefinition),
    [input],
  );
  return estimation as Estimation<State>;
}
