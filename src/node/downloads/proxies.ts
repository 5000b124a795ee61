import { InputError } from '../../core/errors.js';

const SCHEMES = ['http:', 'https:', 'socks:', 'socks5:'];

function isUsable(address: string): boolean {
  try {
    const { protocol, hostname, username, password } = new URL(address);
    decodeURIComponent(username + password);
    return SCHEMES.includes(protocol) && hostname !== '';
  } catch {
    return false;
  }
}

/** The address of the proxy that the environment names for a scheme, or '' if it names none. */
export function proxyFor(scheme: 'http' | 'https'): string {
  const lowerCase = `${scheme}_proxy`;
  const variable = lowerCase in process.env ? lowerCase : lowerCase.toUpperCase();
  const value = process.env[variable]?.trim() ?? '';
  if (value === '') return '';
  // curl takes a bare host and port, so that is how many sites write them.
  const address = value.includes('://') ? value : `http://${value}`;
  if (isUsable(address)) return address;
  // The value is not quoted, since it may hold a password.
  throw new InputError(
    `${variable} is not the address of a proxy: write it as http://HOST:PORT, or unset it. In a password, write signs such as # and % as %23 and %25.`,
  );
}
