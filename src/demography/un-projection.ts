/** The United Nations' own projection of one population's TFR. Each list has a value for each year. */
export interface UnProjection {
  /** The revision of the World Population Prospects, such as 2024. */
  revision: number;
  /** The projected years, in order. Those of five-year periods are interpolated. */
  years: number[];
  /** The medium variant. */
  median: number[];
  /** The lower bound of the 80% interval. */
  lower80: number[];
  /** The upper bound of the 80% interval. */
  upper80: number[];
  /** The lower bound of the 95% interval. */
  lower95: number[];
  /** The upper bound of the 95% interval. */
  upper95: number[];
}
