import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { range } from '../../numerics/vectors.js';
import { gunzip, isGzip } from '../../readers/files/archive.js';
import { bytesInput } from '../../readers/files/inputs.js';
import { readDataset } from '../../readers/tables/dataset.js';
import { addressOf, catalogue } from './catalogue.js';
import { isWebPage, Refused, requireSuccess, TryAgain, type Reply } from './client.js';
import { download, type DownloadOptions } from './download.js';

/** A queued request is asked for again after this many times the usual wait. */
const QUEUE_WAITS = 5;
const QUEUED =
  /ASYNCHRONOUS_RESPONSE|<(?:\w+:)?(?:queued|asyncResponse)\b|>(?:SUBMITTED|PROCESSING)</i;

function addressOfTable(id: string, filter: Record<string, string>): URL {
  const url = new URL(id, addressOf('eurostat'));
  url.search = String(new URLSearchParams({ format: 'JSON', lang: 'EN', ...filter }));
  // The population table has a hundred ages, and a request that large may be queued.
  if (id === 'demo_pjan')
    for (const age of range(15, 49)) url.searchParams.append('age', `Y${age}`);
  return url;
}

/** The table in a reply, once it has been read as one. */
async function tableIn(name: string, reply: Reply, waitSeconds: number): Promise<Buffer> {
  try {
    const body = isGzip(reply.body) ? Buffer.from(await gunzip(name, reply.body)) : reply.body;
    const start = body.toString('utf8', 0, 4000);
    if (QUEUED.test(start))
      throw new TryAgain(
        'Eurostat has queued the request, and it is not ready yet',
        QUEUE_WAITS * waitSeconds,
      );
    const fault =
      /^\s*\{\s*"(?:error|warning)".*?"label"\s*:\s*"([^"]*)|<faultstring>([^<]*)/s.exec(start);
    if (fault && reply.status < 500 && reply.status !== 429)
      throw new Refused(`Eurostat answered ${reply.status}, "${fault[1] ?? fault[2]}"`);
    requireSuccess({ ...reply, body });
    if (isWebPage({ ...reply, body }))
      throw new Refused("a web page came in its place, perhaps the network's login page");
    if (/"value"\s*:\s*(?:\{\s*\}|\[\s*\])/.test(start))
      throw new Refused('the reply is empty of values');
    await readDataset(bytesInput(name, body));
    return body;
  } catch (error) {
    throw error instanceof InputError
      ? new TryAgain(`the reply is not a whole table (${error.message.split(':')[0]})`)
      : error;
  }
}

/** Downloads Eurostat's rates, births and women on 1 January, for all countries, as JSON-stat. */
export function fetchEurostat(options: DownloadOptions = {}): Promise<string[]> {
  const { tables } = catalogue.eurostat;
  return download('Fetching from Eurostat', options, async (client, work) => {
    const files = new Map<string, Buffer>();
    for (const { id, filter } of tables) {
      const accept = (reply: Reply): Promise<Buffer> =>
        tableIn(`${id}.json`, reply, client.patience.waitSeconds);
      files.set(
        join('eurostat', `${id}.json`),
        await client.get(id, addressOfTable(id, filter), accept),
      );
      work.report(files.size / tables.length);
    }
    return files;
  });
}
