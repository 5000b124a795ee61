import { anyOf, folded, plain } from './vocabulary.js';

/** When in the year a population was counted, if not in its middle. */
export type CountedAt = 'start' | 'end';

/** A year as a table labels it. */
export interface YearLabel {
  year: number;
  provisional?: boolean;
  /** The label covers several years, from `year` to this one, as it is written. */
  until?: number;
  /** From 1 to 12, where the label gives it in figures. */
  month?: number;
  countedAt?: CountedAt;
  /** The label's other words. */
  rest?: string;
}

const PROVISIONAL = anyOf('p, prov*, prel*, vorl*, voorlopig*, ennakko*, wstepne, predbez*');
const NEW_YEAR = anyOf(
  `0?1(?:st|er|o)? (?:de |of )?(?:jan*, gennaio, enero, stycznia, января), january 1(?:st)?, pjan*, 1 ?january*`,
);
const YEAR_END = anyOf(
  `31(?:st)? (?:de |of )?(?:de[cz]*, dic*, 12, grudnia), december 31(?:st)?, year end, jahresende`,
);
/** Other days on which people are counted: "1 de julio de 2020", "30 June 2020". */
const OTHER_DAY = /^(?:0?1(?:st|er|o|\.)? (?:de )?\p{L}{3,}|30(?:th|\.)? ju\p{L}+) (?:de )?\d{4}$/u;

/** Whether a title or heading says that the population is that of 1 January or of 31 December. */
export function countedAt(text: string): CountedAt | undefined {
  const words = plain(text.replace(/(\d)(?=\p{Lu})/gu, '$1 '));
  if (NEW_YEAR.test(words)) return 'start';
  return YEAR_END.test(words) ? 'end' : undefined;
}

function fromDate(text: string): YearLabel | undefined {
  const time = '(?:[ t][\\d:.]+z?)?$';
  const iso = new RegExp(`^([12]\\d{3})[-/.](\\d\\d?)[-/.](\\d\\d?)${time}`).exec(text);
  const local = new RegExp(`^(\\d\\d?)[-/.](\\d\\d?)[-/.]([12]\\d{3})${time}`).exec(text);
  const [year, a, b] = (iso ? iso.slice(1) : local ? [local[3], local[1], local[2]] : []).map(
    Number,
  );
  if (year === undefined) return undefined;
  return { year, countedAt: a + b === 2 ? 'start' : a + b === 12 + 31 ? 'end' : undefined };
}

function fromSpan(text: string): YearLabel | undefined {
  const match = /^([12]\d{3}) ?(?:-|\/|~|to|a|_) ?(\d{4}|\d\d)\D{0,4}$/.exec(text);
  if (!match) return undefined;
  const year = Number(match[1]);
  const length =
    match[2].length === 4 ? Number(match[2]) - year : (Number(match[2]) - (year % 100) + 100) % 100;
  return length >= 0 && length <= 50
    ? { year, until: length > 1 ? year + length : undefined }
    : undefined;
}

/** The year before the first of each era. */
const ERAS: Readonly<Record<string, number>> = {
  昭和: 1925,
  平成: 1988,
  令和: 2018,
  民國: 1911,
  民国: 1911,
};

function fromEra(text: string): YearLabel | undefined {
  const [, era = '', count] =
    /^(\p{L}{2}) ?(\d{1,3}|元) ?年?(?: ?\(\d{4}年?\))?$/u.exec(text) ?? [];
  return Object.hasOwn(ERAS, era) ? { year: ERAS[era] + (Number(count) || 1) } : undefined;
}

/** "2020.06": a month in which people are counted. */
function fromMonth(text: string): YearLabel | undefined {
  const [year, month] = (/^([12]\d{3})\. ?(0[1-9]|1[0-2])$/.exec(text) ?? []).slice(1).map(Number);
  return year ? { year, month, countedAt: ({ 1: 'start', 12: 'end' } as const)[month] } : undefined;
}

/** Reads "2020", "2020 (p)", "2020*", "X2020", "rate_2020", "2019/20", a date and their like. */
export function parseYear(label: string): YearLabel | undefined {
  if (/^[123]\d{3}$/.test(label)) return { year: Number(label) };
  if (label.length > 120) return undefined;
  const text = folded(label)
    .replace(/^[12](?:\.\d{1,3}0*)?e\+?0?3$/, (power) => String(Number(power)))
    .replace(/^([12])[,.' ]?(\d{3})(?:[.,]0+)?$/, '$1$2')
    .replace(
      /(?<=\d{4})jj00$|\[(?:yr|note )\d+\]|\(\d\d?\)|(?<=\d{4}) ?\d\)|(?<=^\d{4}) ?(?: \d(?:, ?\d)*\/?|\[\d\d?\])$/g,
      '',
    );
  const special = fromDate(text) ?? fromSpan(text) ?? fromMonth(text) ?? fromEra(text);
  if (special) return special;
  const counted = countedAt(text);
  const undated = counted || OTHER_DAY.test(text) ? text.replace(/(?<!\d)\d\d?(?!\d)/g, '') : text;
  const match = /^(\D*)([123]\d{3})(\D*)$/.exec(undated.replace(/(?<=per |je |pour )10? ?000/, ''));
  if (!match || /^[.,-]$/.test(match[1])) return undefined;
  const rest = plain(`${match[1]} ${match[3]}`);
  const provisional = match[3].includes('*') || PROVISIONAL.test(rest);
  return { year: Number(match[2]), provisional, countedAt: counted, rest: provisional ? '' : rest };
}

/** The year that some text names, if it names just one. */
export function onlyYearIn(text: string): number | undefined {
  const years = new Set(text.match(/(?<![\d/.-])(?:1[7-9]|20)\d\d(?![\d/-])/g));
  return years.size === 1 ? Number([...years][0]) : undefined;
}
