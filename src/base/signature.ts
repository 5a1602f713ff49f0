// Signed URLs. It uses only what a browser has too, since the client shares it.

export function base64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Of a path and its query, exactly as they are sent. */
export async function signatureOf(target: string, secret: string): Promise<string> {
  const utf8 = new TextEncoder();
  const key = await crypto.subtle.importKey('raw', utf8.encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
  ]);
  return base64Url(new Uint8Array(await crypto.subtle.sign('HMAC', key, utf8.encode(target))));
}

/**
 * Adds `sig`, and `expires` if it is given, to a path or a whole URL. The rest is first escaped as a browser would
 * escape it. It may be given as it stands in a tag, with `&amp;`.
 */
export async function signUrl(url: string, secret: string, expires?: Date): Promise<string> {
  const { origin, pathname, search } = new URL(url.replaceAll('&amp;', '&'), 'http://relative.invalid');
  const withParameter = (target: string, parameter: string): string =>
    `${target}${target.includes('?') ? '&' : '?'}${parameter}`;
  const target = expires
    ? withParameter(pathname + search, `expires=${Math.floor(expires.getTime() / 1000)}`)
    : pathname + search;
  return (/^https?:/i.test(url) ? origin : '') + withParameter(target, `sig=${await signatureOf(target, secret)}`);
}
