// The words that tables use, in the main European and East Asian languages. They are matched against
// `plain` text, so they are written in lower case. A star stands for the rest of a word.
import type { Quantity } from '../options.js';

const UNACCENTED: Record<string, string> = { ł: 'l', ø: 'o', æ: 'ae', ß: 'ss', đ: 'd', ı: 'i' };

/** Most text is, and can do without the slow Unicode classes. */
const isAscii = (text: string): boolean => text.length <= 2000 && !/[^ -~]/.test(text);

/** Lower case, without accents or footnote marks. */
export function folded(text: string): string {
  if (isAscii(text)) return text.toLowerCase().trim();
  return text
    .slice(0, 2000)
    .replace(/[¹²³⁰-⁾]+/g, '')
    .normalize('NFKD')
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .toLowerCase()
    .replace(/[łøæßđı]/g, (letter) => UNACCENTED[letter])
    .replace(/[‐-―−]/g, '-')
    .trim();
}

/** Folded words with single spaces between them: `AgeGrp_start` gives "age grp start". */
export function plain(text: string): string {
  if (isAscii(text))
    return text
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .replace(/[^a-z\d]+/g, ' ')
      .trim();
  return folded(text.slice(0, 2000).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** These scripts join a word to its neighbours. */
const UNSPACED = /^[\p{Script=Han}\p{Script=Hangul}\p{Script=Hiragana}\p{Script=Katakana}]/u;

function pattern(words: readonly string[]): string {
  return words.join('|').normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('*', '\\S{0,24}');
}

const wordsOf = (list: string): string[] => list.trim().split(/,\s*/);

/** Matches text that holds one of the comma-separated words or phrases. */
export function anyOf(list: string): RegExp {
  const [joined, spaced] = [true, false].map((isJoined) =>
    pattern(wordsOf(list).filter((word) => UNSPACED.test(word) === isJoined)),
  );
  return new RegExp([spaced && `(?:^| )(?:${spaced})(?= |$)`, joined].filter(Boolean).join('|'));
}

/** Matches text that is one of the comma-separated words or phrases. */
export function oneOf(list: string): RegExp {
  return new RegExp(`^(?:${pattern(wordsOf(list))})$`);
}

export const AGE =
  anyOf(`age, ages, agegr*, agecl*, ardy, acy, eta\\d?, edad*, idade*, *alter, alters*,
  *leeftijd*, *alder, aldur, ika, wiek*, vek*, kor, eletkor*, korcsoport, varsta, starost, dob,
  amzius, vecums, vanus, yas, возраст*, вік, възраст, ηλικια*, umur, usia, tuoi, العمر, سن, גיל, 年齢, 年龄, 年齡, 연령`);

export const YEAR = anyOf(`year, years, yr, time, period, periods, date, an, annee*, periode*, anno,
  anni, periodo, tempo, ano, anos, anio, jahr, jahre, *jahr, zeit, stichtag, jaar, ar, aar, tid, vuosi,
  rok, lata, ev, anul, leto, godina, metai, gads, aasta, yil, год*, рік, ετος, tahun, السنة, سال, שנה, 年次, 年份, 年度, 年別, 時間軸, 시점, 연도`);

export const COHORT =
  anyOf(`cohort*, coorte, coorti, *kohort*, generation*, generazion*, generacion*,
  *jahrgang*, (?:mother|woman|women)(?:s| s)? (?:year of birth|birth year),
  year of birth of (?:the )?(?:mother|woman), geburtsjahr der mutter, naissance de la mere`);

/** The mother's in a table of cohorts, and the child's in a table of births. */
export const YEAR_OF_BIRTH =
  anyOf(`year of birth, birth ?year, yob, geburtsjahr, annee de naissance,
  anno di nascita, ano de nacimiento, geboortejaar, fodelsear`);

export const PLACE_CODE =
  oneOf(`code, iso ?3(?: alpha)?(?: code|c)?, iso(?: code)?, (?:country|pop|population|area) ?(?:code|id),
  cntry?, geo, ref area, iso ?2(?: code|c)?`);

export const PLACE_NAME =
  oneOf(`population, pop, country, (?:country|population|area|geo|pop) (?:name|labels?),
  (?:.+ )?country or area, location, entity, geopolitical entity(?: reporting)?, reference area, nation, pays,
  paese, pais, land, staat, kraj, zeme, maa, страна, territorio, territoire, area, name, geo labels, geography, 국가별`);

/** Parts of a country. They name the population where no column of countries does. */
export const REGION =
  oneOf(`region*, regio, regiao, state, province, provincia*, county, canton, kanton,
  bundesland, departement, district, city, municipality, gemeinde, kommun*, alue, omrade, wojewodztwo,
  prefecture, comunidad*, 시도별, 시군구별, 행정구역별, administrative districts?, 都道府県, 地区`);

export const TOTAL =
  anyOf(`total*, tot, all, both, overall, sum, summe, summa, insgesamt, gesamt*, zusammen,
  ensemble, tous, toutes, tutt[ei], tod[ao]s, amb[ao]s, totaal, alle, i alt, samtliga, yhteensa, kaikki,
  ogolem, razem, celkem, spolu, osszesen, ukupno, skupaj, kokku, всего, все население, итого, усього, общо, συνολο, toplam, jumlah, 総数, 合計, 总计, 合计, 總計, 합계`);

/** The total fertility rate. */
export const TFR =
  anyOf(`tfr, total (?:period )?fertility, icf, isf, tft, tgf, indicateur conjoncturel, indice (?:synthetique|sintetico),
  indicador coyuntural, tasa global, fecondita totale, medio di figli, zusammengefasste, gesamtfertilitat*,
  totaal vruchtbaarheid*, summerad*, samlet frukt*, samlet fertil*, kokonaishedelmallisyys*, dzietnosci, uhrnna,
  суммарны*, 合計特殊出生率, 总和生育率, 總生育率, 합계출산율`);

/** Summaries that stand in a column of ages. */
export const SUMMARY = anyOf(`tfr, gfr, icf, isf, tft, mean, average, median, moyen*, medi[ao],
  durchschnitt*, zusammengefasste, indicateur, indice, somme, gemiddeld*, 平均, 평균`);

const FEMALE = oneOf(`f, w, v, k, females?, wom[ae]n, girls?, femmes?, feminin, filles,
  femmine, donne, mujer(?:es)?, mulheres, frauen, weiblich, vrouwen, meisjes, kvinnor, flickor, kvinner,
  kvinder, piger, jenter, naiset, kobiety, zeny, nok?, женщины, 女, 女性, 여자, 여성`);

const MALE = oneOf(`m, h, males?, m[ae]n, boys?, hommes?, masculin, garcons, maschi, uomini,
  hombres?, varones, homens, manner, mannlich, mannen, jongens, pojkar, menn, maend, drenge, gutter,
  miehet, mezczyzni, muzi, ferfi*, мужчины, 男, 男性, 남자, 남성`);

const BOTH_SEXES = anyOf(
  `both sexes, deux sexes, ambos sexos, beide geschlechter, begge kjonn, bada konen`,
);

export const MOTHER = anyOf(
  'mothers?, maternal, mere, madre, mutter, moeder, matki, wom[ae]n, females?',
);
export const FATHER = anyOf('fathers?, paternal, pere, padre, vaters?, vader, ojca');

/** Whether `text` speaks of fathers, and not of mothers. */
export function isOfFathers(text: string): boolean {
  return FATHER.test(plain(text)) && !MOTHER.test(plain(text));
}

/** Titles of tables by age that are neither rates nor counts. */
export const SHARES = anyOf(
  'percent*, per cent, cumulat*, cumule*, kumul*, pourcentage*, porcent*, prozent*, 構成比, 구성비',
);

/** Rates per woman of one parity, which do not add up to a TFR. */
export const CONDITIONAL = anyOf(
  'conditional (?:age specific )?(?:fertility )?(?:rates?|probabilit*), (?:period|cohort) fertility tables?, occurrence exposure, parity progression, [mq][1-5]p?x',
);

/** Words for a count of anything. */
export const COUNT = anyOf(
  'numbers?, counts?, persons?, nombre, numero, anzahl, aantal, antal, liczba, pocet, число, 実数',
);

/** Columns of differences, which offices put beside the last year. */
export const CHANGE = anyOf('change, difference, variation, variazione, variacion, veranderung');

/** Events by age that are not births. */
const OTHER_EVENTS = anyOf(
  `deaths?, mortalit*, mortalidad, deces, decessi, defunciones, sterbe*, gestorbene, marriages?, mariages?,
  matrimoni*, eheschliessung*, divorces?, abortions?, conceptions?, *migration`,
);

export const SEX = anyOf(
  `sex, gender, sexe, sesso, sexo, geschlecht, geslacht, kon, kjonn, sukupuoli, plec, pohlavi, пол`,
);

export const BIRTH_ORDER = anyOf(
  `order, ord brth, parity, rang, ordine, orden, ordnungs*, *folge, rangnummer, kolejnosc, poradi`,
);

export const AGE_DEFINITION = oneOf('age ?def*, age definition, shape');

export const AGE_REACHED =
  anyOf(`ardy, reach, reached, vv, vertical parallelograms?, atteint, geburtsjahr(?:es)?methode,
  erreichte*, raggiunta, alcanzada, 31 december`);

export const AGE_COMPLETED = anyOf(
  'acy, complet, completed years, last birthday, rr, lexis squares, revolus?',
);

/** Columns that say what a row's number is. */
export const INDICATOR =
  anyOf(`indic*, indikator*, variab*, measure*, mesure, misura, series, serie, statistic*, type,
  tipo, item, key, name, quantity, metric, unit*, einheit, merkmal*, characteristic*, uom, content*, onderwerp*, tiedot, tabellinnehall,
  dataflow, structure, heading, section, sheet, 항목, 表章項目`);

export const FLAG = anyOf('flags?, status, stato, provisional');

/** Columns that never tell two series apart. */
export const REMARK =
  oneOf(`notes?, footnotes?, comments?, remarks?, last update, sort order, mid period, age int,
  age grp span, open interval, loc id, sdmx code, loc type (?:id|name), parent id, var id, cpfr, pasfr`);

export const ROW_NUMBER = oneOf('|unnamed 0, index, level 0, id, x, v1, n, no, nr, obs, row*, 1');

export const VALUE =
  oneOf(`values?, obs value, observation value, observation, osservazione, valeur, valore, valor,
  wert, waarde, varde, verdi, wartosc, hodnota, indhold, значение, counts?, number, anzahl, nombre, numero, aantal, antal, total, 데이터`);

const RATE =
  anyOf(`rates?, asfr*, *frate, fx, nfx, taux, tass[oi], tasas?, taxas?, quozient*, *ziffer*, *rate, *raten,
  *cijfer*, *kvotient*, *tetstal, *luku, *luvut, wspolczynnik*, mir[ay], rata, ratele, arany*, коэффициент*,
  коефіцієнт*, per wom[ae]n, par femme, per donna, por mujer, je frau, hizi, 率, 율, 률`);

const BIRTHS =
  anyOf(`n?births?, livebirths, births(?:rr|tr|vh|vv|age|by)*, born, bx, fasec, fordagec, facbc, naissances?, nes vivants,
  nati, nascite, nacimientos?, nacidos, nascimentos, nados, *geborene*, geburten, geboorte*, *geboren, levendgeb*, *fodda, *fodte, fodsler,
  syntyneet, urodzenia, narozen*, naroden*, *szulet*, nascuti, родивши*, рождени*, народжен*, γεννησ*,
  dogum*, 出生数, 出生數, 출생아`);

const FERTILITY =
  anyOf(`fert, fertilit*, fecondit*, fecundi*, fruchtbarkeit, vruchtbaarheid, fruktsamhet, fruktbarhet,
  hedelmallisyys, plodnos*, termekenyseg*, рождаемост*, γονιμοτητα*`);

const EXPOSURE =
  anyOf(`expos*, expo, popn, (?:person|woman|women) years, pyears, pyrs, nwomen, pop, population*, pjan*, women, woman, females?,
  femmes, popolazione, donne, femmine, poblacion, mujeres, populacao, mulheres, *bevolkerung*, frauen, weiblich*,
  bevolking, vrouwen, *folkmangd*, *folketal*, befolkning*, kvinnor, kvinner, kvinder, vaesto, naiset, ludnosc, kobiet*,
  obyvatel*, zeny, nepesseg, населени*, женщин*, πληθυσμος, 人口, 인구`);

const NOT_A_COUNT =
  /(?:year|date|place|country) of birth|birth (?:cohort|order|year)|at birth|(?:foreign|native) born/g;
const PER =
  /(?:^| )(?:per|pour|par|por|cada|je|pro|auf|pr|na|на) (1 ?000|10 ?000|100 ?000|100|mille?|thousand|tausend)(?! ?\d)(?= |$)/;
const THOUSANDS = anyOf(
  `thousands, ths, milliers, migliaia, miles, milhares, in tausend, in 1 ?000, x 1 ?000, 000s, tys, тыс*`,
);

/** The number of women that `text` says its rates are for. */
export function statedPer(text: string): number | undefined {
  const amount = PER.exec(plain(text))?.[1].replace(' ', '');
  if (amount) return Number(amount) || 1000;
  return /‰|千対|千人[当あ]|每千|천 ?명 ?당/.test(text) ? 1000 : undefined;
}

/** Whether `text` says that its counts are in thousands. */
export function inThousands(text: string): boolean {
  return THOUSANDS.test(plain(text));
}

/** What a heading, title or file name says that the numbers are. */
export function quantityNamed(text: string): Quantity | undefined {
  const words = plain(text).replace(NOT_A_COUNT, '').replace(YEAR_OF_BIRTH, '');
  if (RATE.test(words) || statedPer(text)) return 'rates';
  if (BIRTHS.test(words)) return 'births';
  if (FERTILITY.test(words)) return 'rates';
  return EXPOSURE.test(words) ? 'exposure' : undefined;
}

/**
 * Whether words that name rates could stand over counts too: "Fertility" alone, or "Births and
 * fertility rates".
 */
export function allowsCounts(text: string): boolean {
  const words = plain(text);
  if (!RATE.test(words) && !statedPer(text)) return !/specifi|spezifi|especifi/.test(words);
  return namesBirths(text);
}

/** Whether `text` speaks of births for their own sake, and not as in "births per 1,000 women". */
export function namesBirths(text: string): boolean {
  const words = plain(text)
    .replace(NOT_A_COUNT, '')
    .replace(/births? rates?/g, '');
  return BIRTHS.test(
    statedPer(text)
      ? words.replace(/\S+(?: \S+){0,3} (?:per|pour|par|por|cada|je|pro|auf|pr|na|на) .*/, '')
      : words,
  );
}

/** Whether a title speaks of deaths, marriages or the like, and not of births. */
export function isOfOtherEvents(text: string): boolean {
  const words = plain(text);
  return OTHER_EVENTS.test(words) && !BIRTHS.test(words) && !FERTILITY.test(words);
}

/** The sex that a label, heading or title speaks of: "F", "pop_m", "Nombre de femmes". */
export function sexNamed(text: string): 'female' | 'male' | 'both' | undefined {
  const said = plain(text);
  const all = said.replace(/^pop\S* /, '').split(' ');
  // Among other words, "f" or the "Man" of an island says nothing.
  const telling = all.length > 1 ? all.filter((word) => word.length > 3 || word === 'men') : all;
  const [female, male] = [FEMALE, MALE].map((list) => telling.some((word) => list.test(word)));
  if ((female && male) || BOTH_SEXES.test(said)) return 'both';
  if (female) return 'female';
  return male ? 'male' : undefined;
}

/** Whether a label stands for all of a column's groups together. */
export function isTotal(label: string): boolean {
  const words = plain(label);
  return (
    words === 't' ||
    (TOTAL.test(words) && !/(?:^| )(?:other|not|except|excl\S*)(?: |$)/.test(words))
  );
}

/** Whether a word is in this vocabulary, which is how a code page is recognised. */
export function isKnownWord(word: string): boolean {
  const text = plain(word);
  return [AGE, YEAR, TOTAL, RATE, BIRTHS, FERTILITY, EXPOSURE].some((list) => list.test(text));
}
