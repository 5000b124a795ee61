/**
 * The revision of the World Population Prospects that a file's name or a folder's path gives, as in
 * `WPP2024_Fertility.csv` and `wpp/2024`. It is the first projected year.
 */
export function wppRevision(name: string): number | undefined {
  const year = /WPP[-_/\\]?(20\d\d)(?!.*WPP[-_/\\]?20)/i.exec(name)?.[1];
  return year === undefined ? undefined : Number(year);
}
