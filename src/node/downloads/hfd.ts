// The HFD has no API, so this does what a browser would: logs in, opens a country's page and
// follows its links.
import { join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { bytesInput } from '../../readers/files/inputs.js';
import { hfdCodeOf } from '../../readers/populations.js';
import { readDataset } from '../../readers/tables/dataset.js';
import { addressOf, catalogue } from './catalogue.js';
import { isWebPage, Refused, requireSuccess, TryAgain, type Client, type Reply } from './client.js';
import { download, type DownloadOptions } from './download.js';

/** An account at the HFD. It is sent to the HFD's login form, and kept nowhere. */
export interface Login {
  email: string;
  password: string;
}

type Page = ReturnType<typeof parseDocument>;
type Part = Page | Page['children'][number];

/** The attributes of each element with this tag. */
function attributesOf(part: Part, tag: string): Record<string, string | undefined>[] {
  return DomUtils.getElementsByTagName(tag, part).map(({ attribs }) => attribs);
}

function asksForPassword(part: Part): boolean {
  return attributesOf(part, 'input').some(({ name }) => name === 'Password');
}

function page(reply: Reply): Page {
  requireSuccess(reply);
  return parseDocument(reply.body.toString('utf8'));
}

async function logIn(client: Client, { email, password }: Login): Promise<void> {
  const url = new URL('Account/Login', addressOf('hfd'));
  const html = await client.get("The HFD's login form", url, (reply) => {
    const form = DomUtils.getElementsByTagName('form', page(reply)).find(asksForPassword);
    if (form === undefined) throw new Refused('the page has no login form');
    return form;
  });
  const fields = new URLSearchParams({ Email: email, Password: password });
  for (const { type, name = '', value = '' } of attributesOf(html, 'input')) {
    if (type?.toLowerCase() === 'hidden') fields.append(name, value);
  }
  const accept = (reply: Reply): void => {
    if (reply.status !== 401 && reply.status !== 403 && !asksForPassword(page(reply))) return;
    throw new InputError(
      'The HFD refused the login: check the email and the password, by logging in with a browser.',
    );
  };
  await client.get("The HFD's answer to the login", url, accept, fields);
}

/** The addresses of a population's files, by name. Links that leave the HFD's site are not followed. */
async function linksOf(client: Client, code: string): Promise<Map<string, URL>> {
  const url = new URL(`Country/Country?cntr=${code}`, addressOf('hfd'));
  const html = await client.get(`The page of ${code}`, url, (reply) =>
    reply.status === 404 ? parseDocument('') : page(reply),
  );
  const links = new Map<string, URL>();
  for (const anchor of attributesOf(html, 'a')) {
    const href = anchor.href?.replaceAll('\\', '/') ?? '';
    const name = catalogue.hfd.items
      .map((item) => `${code}${item}.txt`)
      .find((each) => href.endsWith(`/${each}`));
    if (
      name &&
      !links.has(name) &&
      URL.canParse(href, url.href) &&
      new URL(href, url).origin === url.origin
    )
      links.set(name, new URL(href, url));
  }
  if (links.size > 0) return links;
  if (asksForPassword(html))
    throw new Error(
      'The HFD showed its login page again: log in with a browser, accept its terms and try again. Nothing was changed.',
    );
  throw new InputError(
    `The HFD lists no files for ${code}: check the population's code on its site.`,
  );
}

async function tableIn(name: string, reply: Reply): Promise<Buffer> {
  requireSuccess(reply);
  if (isWebPage(reply)) {
    throw new Refused(
      asksForPassword(page(reply))
        ? 'the login page came in its place'
        : 'a web page came in its place',
    );
  }
  await readDataset(bytesInput(name, reply.body)).catch((error) => {
    throw error instanceof InputError
      ? new TryAgain('the reply is not a table by year and age')
      : error;
  });
  return reply.body;
}

/** The HFD's codes of some populations; by default, of the papers' ones. */
export function hfdCodes(populations: readonly string[]): string[] {
  return (populations.length > 0 ? populations : catalogue.hfd.populations).map((population) => {
    const code = hfdCodeOf(population) ?? population.toUpperCase();
    if (/^[A-Z][A-Z_]{2,7}$/.test(code)) return code;
    throw new InputError(
      `${quoted(population)} is not a population that the HFD could have: give a code such as ITA, or a country's name.`,
    );
  });
}

/** Downloads the HFD's current rates, births and exposure of some populations. */
export function fetchHfd(
  populations: readonly string[],
  login: Login,
  options: DownloadOptions = {},
): Promise<string[]> {
  const codes = hfdCodes(populations);
  return download('Fetching from the HFD', options, async (client, work) => {
    await logIn(client, login);
    const files = new Map<string, Buffer>();
    for (const [i, code] of codes.entries()) {
      for (const [name, url] of await linksOf(client, code)) {
        files.set(join('hfd', name), await client.get(name, url, (reply) => tableIn(name, reply)));
      }
      work.report((i + 1) / codes.length);
    }
    return files;
  });
}
