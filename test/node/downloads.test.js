// Every download here goes to a server on loopback that the test itself starts.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { host } from '#lib/core/host.js';
import { catalogue } from '#lib/node/downloads/catalogue.js';
import { fetchEurostat } from '#lib/node/downloads/eurostat.js';
import { fetchHfd } from '#lib/node/downloads/hfd.js';
import { fetchPinned, tryPinnedOnce } from '#lib/node/downloads/pinned.js';
import { load, range } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import { lexisLab } from '../support/cli.js';
import { needsPrograms } from '../support/notebooks.js';
import { needsData, realFile } from '../support/real-data.js';
import {
  AGES,
  assertRead,
  births,
  countedRate,
  folderWith,
  hfdFile,
  jsonStat,
  openAge,
  PLAIN,
  rate,
  withEnvironment,
  women,
} from '../readers/tables.js';

const patience = { waitSeconds: 0.001, retries: 2 };
const LOGIN = { email: 'reader@example.org', password: 'p&ss word=1' };
const FORM =
  '<!DOCTYPE html><form><input name="Email"><input type=password name="Password"><input name="Token" type="hidden" value="a&#x2B;b"></form>';
const sha256 = (content) => createHash('sha256').update(content).digest('hex');

async function listening(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Points all the services at one mock, and the cache at a folder with an earlier download. */
async function mock(t, answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    answer(request, response, requests.length);
  });
  const url = await listening(t, server);
  const cache = folderWith(t, { 'data/eurostat/demo_frate.json': 'earlier' });
  const noProxies = {
    http_proxy: '',
    HTTP_PROXY: '',
    https_proxy: '',
    HTTPS_PROXY: '',
    no_proxy: '',
    NO_PROXY: '',
  };
  withEnvironment(t, {
    ...noProxies,
    LEXIS_LAB_PINNED_URL: url,
    LEXIS_LAB_EUROSTAT_URL: url,
    LEXIS_LAB_HFD_URL: url,
    LEXIS_LAB_CACHE: cache,
    LEXIS_LAB_DATA: '',
    LEXIS_LAB_OFFLINE: '',
  });
  const contents = () =>
    Object.fromEntries(
      readdirSync(cache, { recursive: true }).map((name) => [
        name,
        statSync(join(cache, name)).isFile() && readFileSync(join(cache, name), 'utf8'),
      ]),
    );
  return { server, requests, cache, contents };
}

function eurostatTable({ url }) {
  const [label, of, last] = {
    demo_frate: ['Fertility rates by age', rate, 2004],
    demo_fasec: ["Live births by mother's age", births, 2004],
    demo_pjan: ['Population on 1 January by age and sex', women, 2005],
  }[/\w+/.exec(url)[0]];
  const dimensions = {
    age: AGES.map((age) => `Y${age}`),
    geo: ['IT'],
    time: range(of === rate ? 2000 : 2001, last).map(String),
  };
  return jsonStat(label, dimensions, ({ age, time }) => of(Number(time), Number(age.slice(1))));
}

test('Eurostat: a queued, an empty and a failed reply are tried again', async (t) => {
  const { requests } = await mock(t, (request, response, n) => {
    if (n === 1)
      response.end(
        '{"warning":{"status":413,"label":"ASYNCHRONOUS_RESPONSE. Your request will be treated asynchronously."}}',
      );
    else if (n === 2)
      response
        .writeHead(413)
        .end('{"error":[{"status":413,"id":413,"label":"ASYNCHRONOUS_RESPONSE"}]}');
    else if (n === 4) response.end();
    else if (n === 5) response.writeHead(503).end('Busy');
    else if (n === 7)
      response.end(
        '<?xml version="1.0"?><env:Envelope><queued><status>SUBMITTED</status></queued></env:Envelope>',
      );
    else response.end(gzipSync(eurostatTable(request)));
  });
  await fetchEurostat({ patience });
  assert.equal(requests[0], '/demo_frate?format=JSON&lang=EN&agedef=COMPLET');
  assertRead(await load('Italy'), rate, { years: range(2000, 2004) });
  assertRead(
    await load('ITA', { needs: 'counts' }),
    (y, a) => births(y, a) / ((women(y, a) + women(y + 1, a)) / 2),
  );
});

/** Each fault is a reply, the message that it must get and how often it is asked for. */
const FAULTS = {
  'an error': [
    (response) =>
      response.writeHead(400).end('{"error":[{"status":400,"id":100,"label":"No results found"}]}'),
    /No results found/,
    1,
  ],
  'no values': [
    (response) => response.end(jsonStat('Births', { age: ['Y15'] }, () => undefined)),
    /empty of values/,
    1,
  ],
  'a login page': [(response) => response.end(FORM), /web page/, 1],
  'a server failure': [(response) => response.writeHead(500).end(), /answered 500/, 3],
  'a queue without end': [
    (response) => response.end('{"warning":{"label":"ASYNCHRONOUS_RESPONSE"}}'),
    /queued/,
    3,
  ],
  'half a table': [
    (response) => response.end(eurostatTable({ url: 'demo_fasec' }).slice(0, 500)),
    /not a whole table/,
    3,
  ],
  'a dropped connection': [
    (response) => response.write('{"version"', () => response.destroy()),
    /connection failed/,
    3,
  ],
};

for (const [name, [reply, message, tries]] of Object.entries(FAULTS)) {
  test(`Eurostat: ${name} leaves the cache as it was`, async (t) => {
    const { contents, requests } = await mock(t, (request, response, n) =>
      n === 1 ? response.end(eurostatTable(request)) : reply(response),
    );
    const before = contents();
    await assert.rejects(fetchEurostat({ patience }), message);
    assert.deepEqual([contents(), requests.length], [before, 1 + tries]);
  });
}

test('a silent server times out, before its reply or within it', async (t) => {
  for (const stall of [() => {}, (response) => response.write('{')]) {
    await mock(t, (_, response) => stall(response));
    await assert.rejects(
      fetchEurostat({ patience: { timeoutSeconds: 0.1, retries: 0 } }),
      /timed out/,
    );
  }
});

test('Ctrl-C in a download leaves the cache as it was', async (t) => {
  const { contents } = await mock(t, (request, response, n) =>
    n === 1 ? response.end(eurostatTable(request)) : run.child.kill('SIGINT'),
  );
  const before = contents();
  const run = lexisLab(['data', 'fetch', 'eurostat']);
  assert.equal((await run).code, 130);
  assert.deepEqual(contents(), before);
});

test("the environment's proxy is used", async (t) => {
  const { server } = await mock(t, (request, response) => response.end(eurostatTable(request)));
  let passed = 0;
  const proxy = createServer((request, response) => {
    passed++;
    response.end(eurostatTable({ url: new URL(request.url).pathname }));
  }).on('connect', (_, socket) => {
    passed++;
    const onward = connect(server.address().port, '127.0.0.1', () =>
      socket.write('HTTP/1.1 200 OK\r\n\r\n'),
    );
    for (const end of [socket, onward]) end.on('error', () => {});
    socket.pipe(onward).pipe(socket);
  });
  const address = await listening(t, proxy);
  for (const value of [address, address.replace('http://', '')]) {
    [process.env.http_proxy, passed] = [value, 0];
    await fetchEurostat({ patience });
    assert.ok(passed > 0, value);
  }
});

test('a proxy that is no address is named by its variable, and its password is not shown', async (t) => {
  await mock(t, (_, response) => response.end());
  delete process.env.https_proxy;
  for (const value of ['127.0.0.1:port', 'ftp://127.0.0.1:1', 'me:secret%@127.0.0.1:1']) {
    process.env.HTTPS_PROXY = value;
    await assert.rejects(
      fetchEurostat({ patience }),
      inputError(/^HTTPS_PROXY is not(?!.*secret)/i),
    );
  }
});

test("a proxy's refusal is named, and a request for a password is not repeated", async (t) => {
  await mock(t, (_, response) => response.end());
  let [status, asked] = [407, 0];
  const proxy = createServer((_, response) => response.writeHead(status).end()).on(
    'connect',
    (_, socket) => {
      asked++;
      socket.on('error', () => {}).end(`HTTP/1.1 ${status} No\r\ncontent-length: 0\r\n\r\n`);
    },
  );
  process.env.https_proxy = await listening(t, proxy);
  process.env.LEXIS_LAB_EUROSTAT_URL = process.env.LEXIS_LAB_EUROSTAT_URL.replace('http', 'https');
  await assert.rejects(fetchEurostat({ patience }), /password \(407\)\. Put them in HTTPS_PROXY/);
  assert.equal(asked, 1);
  status = 403;
  await assert.rejects(fetchEurostat({ patience }), /the proxy answered 403/);
  status = 407;
  process.env.http_proxy = process.env.https_proxy;
  process.env.LEXIS_LAB_EUROSTAT_URL = process.env.LEXIS_LAB_HFD_URL;
  await assert.rejects(fetchEurostat({ patience }), /password \(407\)/);
});

test(
  'an untrusted certificate names NODE_EXTRA_CA_CERTS, which mends it',
  needsPrograms('openssl'),
  async (t) => {
    const { cache } = await mock(t, (_, response) => response.end());
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(cache, name));
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=mock -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], {
      stdio: 'ignore',
    });
    const server = createTlsServer(
      { key: readFileSync(key), cert: readFileSync(cert) },
      (request, response) => response.end(eurostatTable(request)),
    );
    process.env.LEXIS_LAB_EUROSTAT_URL = (await listening(t, server)).replace('http', 'https');
    await assert.rejects(fetchEurostat({ patience }), /not trusted.*set NODE_EXTRA_CA_CERTS/);
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    const { code, stderr } = await lexisLab(['data', 'fetch', 'eurostat'], { env });
    assert.equal(code, 0, stderr);
  },
);

test('pinned copies are checked by digest, and fetched only when missing or damaged', async (t) => {
  let body = 'changed';
  const { requests, cache, contents } = await mock(t, (_, response) => response.end(body));
  const files = ['a.csv', 'b.csv'].map((name) => ({
    name,
    path: `commit/${name}`,
    sha256: sha256(PLAIN),
  }));
  const before = contents();
  await assert.rejects(fetchPinned({ patience }, files), /SHA-256/);
  assert.deepEqual(contents(), before);
  body = PLAIN;
  assert.equal((await fetchPinned({ patience }, files)).length, 2);
  assert.deepEqual(await fetchPinned({ patience }, files), []);
  writeFileSync(join(cache, 'data/pinned/b.csv'), 'damaged');
  assert.equal((await fetchPinned({ patience }, files)).length, 1);
  assert.equal(requests.at(-1), '/commit/b.csv');
});

const GROUPS = [undefined, 'hfd-2025', 'wpp/2024'].flatMap((folder, i) =>
  ['a.csv', 'b.csv'].map((name) => ({ name, folder, path: `${i}/${name}`, sha256: sha256(PLAIN) })),
);
const failingAt = (path) => (request, response) =>
  request.url === path ? response.writeHead(404).end() : response.end(PLAIN);

test("a cache that has the papers' files gets only the newer ones, beside them", async (t) => {
  const { requests, cache } = await mock(t, failingAt());
  await fetchPinned({ patience }, GROUPS.slice(0, 2));
  assert.equal((await fetchPinned({ patience }, GROUPS)).length, 4);
  assert.deepEqual(requests.slice(2), ['/1/a.csv', '/1/b.csv', '/2/a.csv', '/2/b.csv']);
  for (const folder of ['pinned', 'hfd-2025', 'wpp/2024'])
    assert.equal(readFileSync(join(cache, 'data', folder, 'b.csv'), 'utf8'), PLAIN);
});

test('a group that fails is left out whole, and loses no other', async (t) => {
  const { cache } = await mock(t, failingAt('/1/b.csv'));
  const has = (folder) => existsSync(join(cache, 'data', folder, 'a.csv'));
  await assert.rejects(
    fetchPinned({ patience }, GROUPS),
    /hfd-2025\/b\.csv could not be fetched.*404\. Download it by hand\. The files of pinned, wpp.2024 were/,
  );
  assert.deepEqual(['pinned', 'hfd-2025', 'wpp/2024'].map(has), [true, false, true]);
});

test('the one try before a run goes on after a group that the server lacks', async (t) => {
  const { cache } = await mock(t, failingAt('/0/a.csv'));
  const warn = t.mock.method(host, 'onWarning', () => {});
  await tryPinnedOnce(GROUPS);
  assert.equal(warn.mock.callCount(), 1);
  assert.ok(existsSync(join(cache, 'data/wpp/2024/b.csv')));
});

const PINNED = catalogue.pinned.files.map(({ name, folder = '' }) => join(folder, name));

test("the catalogue's digests are those of the real files", needsData(...PINNED), () => {
  assert.deepEqual(
    PINNED.map((name) => sha256(readFileSync(realFile(name)))),
    catalogue.pinned.files.map((file) => file.sha256),
  );
});

test('the one try before a run warns and goes on, and is skipped with a data folder', async (t) => {
  const { requests, cache } = await mock(t, (request) => request.destroy());
  const warn = t.mock.method(host, 'onWarning', () => {});
  await tryPinnedOnce();
  assert.match(warn.mock.calls[0].arguments[0], /could not be fetched.*Simulated/);
  process.env.LEXIS_LAB_DATA = cache;
  await tryPinnedOnce();
  assert.equal(requests.length, 1);
});

function hfdSite({ forgetful = false } = {}) {
  const files = {
    'FRATNPbirthsRR.txt': hfdFile('France, Live births', 'Year Age Total', (y, a) => [
      [openAge(a), births(y, a)],
    ]),
    'FRATNPexposRR.txt': hfdFile(
      'France, Female population exposure',
      'Year Age Exposure',
      (y, a) => [[a, women(y, a)]],
    ),
  };
  const links = Object.keys(files).map(
    (name) => `<a href="/File/GetDocument/Files\\FRATNP\\20231012\\${name}">file</a>`,
  );
  return async (request, response) => {
    const { url, method, headers } = request;
    if (method === 'POST') {
      const form = new URLSearchParams(await text(request));
      const isRight =
        form.get('Email') === LOGIN.email &&
        form.get('Password') === LOGIN.password &&
        form.get('Token') === 'a+b' &&
        headers.cookie === 'form=1';
      return isRight
        ? response.writeHead(302, { location: '/', 'set-cookie': 'session=2; HttpOnly' }).end()
        : response.end(FORM);
    }
    if (url === '/Account/Login')
      return response.writeHead(200, { 'set-cookie': 'form=1; path=/' }).end(FORM);
    if (!url.startsWith('/File'))
      return response.end(`<html>${url.endsWith('FRATNP') ? links.join('') : 'Welcome'}</html>`);
    if (forgetful || !headers.cookie.includes('session=2'))
      return response.writeHead(302, { location: '/Account/Login' }).end();
    return response.end(files[url.split('/').at(-1)]);
  };
}

test('HFD: the login comes from the environment, and is neither printed nor stored', async (t) => {
  const { contents, requests } = await mock(t, hfdSite());
  const { code, stdout, stderr } = await lexisLab(['data', 'fetch', 'hfd', 'France'], {
    env: { HFD_EMAIL: LOGIN.email, HFD_PASSWORD: LOGIN.password },
  });
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(
    JSON.stringify([stdout, stderr, contents(), requests]),
    /reader|ss.word|session/,
  );
  t.mock.method(host, 'onWarning', () => {});
  assertRead(await load('FRATNP'), countedRate, { ages: range(12, 55) });
});

test('HFD: a wrong password, an unknown population and a login page for data change nothing', async (t) => {
  const { contents, requests } = await mock(t, hfdSite({ forgetful: true }));
  const before = contents();
  await assert.rejects(
    fetchHfd(['FRATNP'], { ...LOGIN, password: 'wrong' }, { patience }),
    inputError(/refused the login/),
  );
  assert.equal(requests.length, 2);
  await assert.rejects(fetchHfd(['XYZ'], LOGIN, { patience }), inputError(/no files for XYZ/));
  await assert.rejects(fetchHfd(['FRATNP'], LOGIN, { patience }), /login page came in its place/);
  assert.throws(() => fetchHfd(['../x'], LOGIN), inputError(/not a population/));
  assert.deepEqual(contents(), before);
});
