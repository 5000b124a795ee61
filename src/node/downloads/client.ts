// HTTP with time-outs, retries, cookies and the proxies that the environment names.
import { setTimeout as sleep } from 'node:timers/promises';
import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { oneLine } from '../../core/text.js';
import { proxyFor } from './proxies.js';

/** How long and how often to try. */
export interface Patience {
  /** For a reply to start, and for each further piece of it. */
  timeoutSeconds: number;
  retries: number;
  /** Before the first retry. Each later wait is twice the last. */
  waitSeconds: number;
}

export const USUAL_PATIENCE: Patience = { timeoutSeconds: 60, retries: 3, waitSeconds: 1 };

/** A whole reply. */
export interface Reply {
  status: number;
  body: Buffer;
  /** Where the redirects ended. */
  url: URL;
}

/** A failure that may pass. `waitSeconds` is the least that the service wants to be left alone. */
export class TryAgain extends Error {
  constructor(
    message: string,
    readonly waitSeconds = 0,
  ) {
    super(message);
  }
}

/** A failure before the server has said anything, as when there is no network. */
export class NoAnswer extends TryAgain {}

/** A reply that will not change when it is asked for again. */
export class Refused extends Error {
  constructor(
    message: string,
    readonly fix = 'Download it by hand',
  ) {
    super(message);
  }
}

const MOST_REDIRECTS = 8;
const LONGEST_WAIT_SECONDS = 60;
/** OpenSSL's codes for a certificate whose signer is not known. */
const UNTRUSTED = /SELF_SIGNED_CERT|^UNABLE_TO_(?:VERIFY_LEAF|GET_ISSUER)|^CERT_UNTRUSTED/;

/** Whether a reply is a web page, as a login form or a proxy's notice is. */
export function isWebPage({ body }: Reply): boolean {
  return /^\s*<(?:!doctype html|html|head|body|form|!--)/i.test(body.toString('utf8', 0, 200));
}

/** Throws unless a reply is a success with something in it. */
export function requireSuccess({ status, body }: Reply): void {
  if (status === 408 || status === 429 || status >= 500)
    throw new TryAgain(`the server answered ${status}`);
  if (status >= 300) throw new Refused(`the server answered ${status}`);
  if (body.length === 0) throw new TryAgain('the reply was empty');
}

/** Why a connection failed, by the innermost cause that the library gives. */
function connectionFailure(error: unknown): TryAgain | Refused {
  const { cause, code } = error as NodeJS.ErrnoException;
  if (cause) return connectionFailure(cause);
  const status = /^Proxy\b.*?\((\d{3})\)/.exec(messageOf(error))?.[1];
  if (status === '407') {
    return new Refused(
      'the proxy asks for a user name and password (407)',
      'Put them in HTTPS_PROXY, as http://USER:PASSWORD@HOST:PORT',
    );
  }
  if (status) return new NoAnswer(`the proxy answered ${status}`);
  if (typeof code !== 'string') return new NoAnswer(`the connection failed (${messageOf(error)})`);
  if (!UNTRUSTED.test(code)) return new NoAnswer(`the connection failed (${code})`);
  return new Refused(
    `its certificate is not trusted (${code})`,
    "If your network inspects TLS, set NODE_EXTRA_CA_CERTS to the file of its authority's certificate",
  );
}

/** One session with a service. Its cookies go only to the origin that set them, and end with it. */
export class Client {
  private readonly dispatcher: EnvHttpProxyAgent;
  private readonly cookies = new Map<string, Map<string, string>>();

  constructor(
    readonly patience: Patience,
    private readonly signal: AbortSignal,
  ) {
    // The client keeps its own clock, so the library's are set a little longer.
    const timeout = 1000 * patience.timeoutSeconds + 500;
    this.dispatcher = new EnvHttpProxyAgent({
      httpProxy: proxyFor('http'),
      httpsProxy: proxyFor('https'),
      headersTimeout: timeout,
      bodyTimeout: timeout,
      connect: { timeout },
    });
  }

  /** Gets `url` until `accept` takes the reply. A form is posted just once, so that no account is locked. */
  async get<Result>(
    what: string,
    url: URL,
    accept: (reply: Reply) => Result | Promise<Result>,
    form?: URLSearchParams,
  ): Promise<Result> {
    const retries = form ? 0 : this.patience.retries;
    for (let attempt = 0; ; attempt++) {
      try {
        return await accept(await this.exchange(url, form));
      } catch (error) {
        this.signal.throwIfAborted();
        if (!(error instanceof TryAgain || error instanceof Refused)) throw error;
        if (error instanceof Refused || attempt >= retries) {
          const fix =
            error instanceof Refused
              ? error.fix
              : 'Check the network and HTTPS_PROXY, or try again later';
          throw new Error(
            `${what} could not be fetched from ${url.host}: ${oneLine(error.message).slice(0, 300)}. ${fix}; nothing was changed.`,
            { cause: error },
          );
        }
        const seconds = Math.max(this.patience.waitSeconds, error.waitSeconds) * 2 ** attempt;
        await sleep(1000 * Math.min(seconds, LONGEST_WAIT_SECONDS), undefined, {
          signal: this.signal,
        }).catch(() => this.signal.throwIfAborted());
      }
    }
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }

  private async exchange(url: URL, form?: URLSearchParams): Promise<Reply> {
    const silence = new AbortController();
    const timer = setTimeout(() => silence.abort(), 1000 * this.patience.timeoutSeconds);
    try {
      const response = await this.follow(url, form, AbortSignal.any([this.signal, silence.signal]));
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        if ((size += chunk.length) > LIMITS.fileBytes)
          throw new Refused('the reply is over the limit on a file');
        chunks.push(chunk);
        timer.refresh();
      }
      const wait = Number(response.headers.get('retry-after'));
      if (wait > 0 && response.status >= 429)
        throw new TryAgain(`the server answered ${response.status}`, wait);
      return { status: response.status, body: Buffer.concat(chunks), url: new URL(response.url) };
    } catch (error) {
      if (error instanceof Refused || error instanceof TryAgain) throw error;
      if (!silence.signal.aborted) throw connectionFailure(error);
      throw new NoAnswer(`it timed out after ${this.patience.timeoutSeconds} s`);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Redirects are followed here, since a login's cookie is set on one. A form is never sent on. */
  private async follow(
    url: URL,
    form: URLSearchParams | undefined,
    signal: AbortSignal,
  ): Promise<Response> {
    for (let hop = 0; hop < MOST_REDIRECTS; hop++, form = undefined) {
      const jar = this.cookies.get(url.origin) ?? new Map<string, string>();
      const response = await fetch(url, {
        method: form ? 'POST' : 'GET',
        body: form?.toString(),
        headers: {
          'user-agent': 'lexis-lab',
          ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
          ...(jar.size > 0 && { cookie: [...jar.values()].join('; ') }),
        },
        redirect: 'manual',
        dispatcher: this.dispatcher,
        signal,
      });
      for (const cookie of response.headers.getSetCookie())
        jar.set(cookie.split('=')[0], cookie.split(';')[0]);
      this.cookies.set(url.origin, jar);
      const location = response.headers.get('location');
      if (!location || response.status < 300 || response.status >= 400) return response;
      await response.body?.cancel();
      url = new URL(location, url);
    }
    throw new Refused('it redirects without end');
  }
}
