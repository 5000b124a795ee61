// Types that the declarations of public classes mention, but that no user needs. The reference
// leaves them out. A model's state is opaque, since its members are marked as internal.

export type { ForecastSummaryData } from '../demography/forecast-summary.js';
export type { ForecastSetParts } from '../evaluation/forecast-set.js';
export type {
  Estimation,
  FitRecord,
  Projection,
  ProjectionRequest,
} from '../models/framework/fit.js';
export type { FreezeState } from '../models/freeze/model.js';
export type { GammaKrigingState } from '../models/gamma-kriging/fit.js';
export type { HyndmanUllahState } from '../models/hyndman-ullah/model.js';
export type { LeeState } from '../models/lee/model.js';
export type { LexisMapState } from '../models/lexis-map/fit.js';
export type { MyrskylaState } from '../models/myrskyla/model.js';
export type { PooledState } from '../models/pooled/model.js';
export type { SchmertmannState } from '../models/schmertmann/model.js';
export type { SevcikovaState } from '../models/sevcikova/model.js';
export type { SkewedProcessState } from '../models/skewed-process/fit.js';
