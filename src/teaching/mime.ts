/** The MIME types that we send, beside text, HTML and PNG. */
export const MIME = {
  /** What JupyterLab, Notebook 7 and VS Code draw. */
  vega: 'application/vnd.vega.v5+json',
  /** What the book draws, since it lays charts out again for a narrow screen. */
  vegaLite: 'application/vnd.vegalite.v6+json',
  /** The type of the same specification in the notebooks that release 0.1 stored. */
  earlierVegaLite: 'application/vnd.vegalite.v5+json',
  progress: 'application/vnd.lexis-lab.progress.v1+json',
  scorecard: 'application/vnd.lexis-lab.scorecard.v1+json',
} as const;
