/** The MIME types that we send, beside text, HTML and PNG. */
export const MIME = {
  /** Version 5 is the newest that JupyterLab and VS Code draw. */
  vegaLite: 'application/vnd.vegalite.v5+json',
  progress: 'application/vnd.lexis-lab.progress.v1+json',
  scorecard: 'application/vnd.lexis-lab.scorecard.v1+json',
} as const;
