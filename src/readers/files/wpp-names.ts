/** The revision that a World Population Prospects file's name gives. It is the first projected year. */
export function wppRevision(name: string): number | undefined {
  const year = /WPP_?(20\d\d)/i.exec(name)?.[1];
  return year === undefined ? undefined : Number(year);
}
