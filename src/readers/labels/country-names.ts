// The package's main entry loads every language, so its tables are imported one by one instead.
import codes from 'i18n-iso-countries/codes.json' with { type: 'json' };
import cs from 'i18n-iso-countries/langs/cs.json' with { type: 'json' };
import da from 'i18n-iso-countries/langs/da.json' with { type: 'json' };
import de from 'i18n-iso-countries/langs/de.json' with { type: 'json' };
import en from 'i18n-iso-countries/langs/en.json' with { type: 'json' };
import es from 'i18n-iso-countries/langs/es.json' with { type: 'json' };
import fi from 'i18n-iso-countries/langs/fi.json' with { type: 'json' };
import fr from 'i18n-iso-countries/langs/fr.json' with { type: 'json' };
import hu from 'i18n-iso-countries/langs/hu.json' with { type: 'json' };
import it from 'i18n-iso-countries/langs/it.json' with { type: 'json' };
import nb from 'i18n-iso-countries/langs/nb.json' with { type: 'json' };
import nl from 'i18n-iso-countries/langs/nl.json' with { type: 'json' };
import pl from 'i18n-iso-countries/langs/pl.json' with { type: 'json' };
import pt from 'i18n-iso-countries/langs/pt.json' with { type: 'json' };
import ru from 'i18n-iso-countries/langs/ru.json' with { type: 'json' };
import sv from 'i18n-iso-countries/langs/sv.json' with { type: 'json' };

/** The two ISO 3166 codes of a country. */
export interface IsoCodes {
  alpha2: string;
  alpha3: string;
}

const LANGUAGES: readonly { countries: Record<string, string | string[]> }[] = [
  en,
  fr,
  de,
  it,
  es,
  pt,
  nl,
  sv,
  da,
  nb,
  fi,
  pl,
  cs,
  hu,
  ru,
];

/** The UN's names, the World Bank's and common ones that the package lacks or gives to another. */
const MORE_NAMES = {
  BES: ['Caribbean Netherlands'],
  BOL: ['Bolivia (Plurinational State of)'],
  CIV: ['Cote dIvoire'],
  COD: ['DR Congo', 'DRC', 'Democratic Republic of Congo'],
  COG: ['Congo'],
  EGY: ['Egypt, Arab Rep.'],
  FLK: ['Falkland Islands'],
  FSM: ['Micronesia (Fed. States of)', 'Micronesia, Fed. Sts.', 'Micronesia (country)'],
  GBR: ['United Kingdom of Great Britain and Northern Ireland', 'Britain'],
  HKG: ['China, Hong Kong SAR'],
  IRN: ['Iran, Islamic Rep.'],
  MAC: ['China, Macao SAR'],
  MKD: ['TFYR Macedonia'],
  PRK: ["Dem. People's Republic of Korea"],
  PSE: ['Palestinian Territories', 'West Bank and Gaza'],
  TLS: ['East Timor'],
  TWN: ['China, Taiwan Province of China'],
  VEN: ['Venezuela (Bolivarian Republic of)'],
  VIR: ['United States Virgin Islands', 'US Virgin Islands'],
  VNM: ['Viet Nam'],
  WLF: ['Wallis and Futuna Islands'],
  XKK: ['Kosovo (under UNSC res. 1244)'],
};

let byCode: Map<string, IsoCodes> | undefined;
let byNumber: Map<number, string> | undefined;

/** The country with this ISO code of two or three capitals. */
export function isoCodesOf(code: string): IsoCodes | undefined {
  byCode ??= new Map(
    codes.flatMap(([alpha2, alpha3]) => [alpha2, alpha3].map((key) => [key, { alpha2, alpha3 }])),
  );
  return byCode.get(code);
}

/** The three-letter code of the country with this ISO number, which is also the UN's. */
export function alpha3OfNumber(number: number): string | undefined {
  byNumber ??= new Map(codes.map(([, alpha3, digits]) => [Number(digits), alpha3]));
  return byNumber.get(number);
}

/** Every name of every country with its three-letter code. The language that counts most is last. */
export function* countryNames(): Generator<[name: string, alpha3: string]> {
  for (const { countries } of LANGUAGES.toReversed()) {
    for (const [alpha2, names] of Object.entries(countries)) {
      const { alpha3 } = isoCodesOf(alpha2)!;
      for (const name of [names].flat()) yield [name, alpha3];
    }
  }
  for (const [alpha3, names] of Object.entries(MORE_NAMES))
    for (const name of names) yield [name, alpha3];
}
