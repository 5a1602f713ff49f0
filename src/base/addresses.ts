// The one place that says whether a URL may be fetched, and what of it may be shown.

const LONGEST_ADDRESS = 16_384;
/** A store, and each proxy before it, may decode a path once more. */
const MOST_DECODINGS = 4;
/** As any parser might read it: before path parameters, or with the blanks that some servers trim. */
const CLIMBS = /^\s*\.\.[.\s]*(;|$)/;
/** Slashes, controls, and the bytes that begin an overlong form of them in UTF-8. */
const BREAKS_A_SEGMENT = /[/\\\xc0\xc1]|[^ -~\x80-\uffff]/;

export const isWebAddress = (text: string): boolean => /^\s*https?:\/\//i.test(text);

/** To one character for each byte. */
const unescaped = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

function isPlainSegment(segment: string, decodings = 0): boolean {
  const decoded = unescaped(segment);
  if (decoded === segment) return !CLIMBS.test(segment) && !BREAKS_A_SEGMENT.test(segment);
  return decodings < MOST_DECODINGS && isPlainSegment(decoded, decodings + 1);
}

/** Undefined unless every server would agree on the host and the path that it names. It has no fragment. */
function plainUrlOf(text: string): URL | undefined {
  if (text.length > LONGEST_ADDRESS || !isWebAddress(text) || !URL.canParse(text)) return undefined;
  // The parser would resolve dots, drop an empty user name and turn backslashes, so those are sought as they were written.
  const [, , authority, ...written] = text.trim().split(/[?#]/, 1)[0].split('/');
  if (!/^[^@\\\s]+$/.test(authority)) return undefined;
  const url = new URL(text);
  url.hash = '';
  const segments = [...written.map((segment) => segment.replace(/[^\0-~]/g, '_')), ...url.pathname.split('/')];
  return segments.every((segment) => isPlainSegment(segment)) ? url : undefined;
}

/** A star is refused, since it would not mean what its writer hopes. */
export const isPrefix = (text: string): boolean => !/[?#*]/.test(text) && plainUrlOf(text) !== undefined;

/** The normal form of a URL, if it lies under one of the prefixes. */
export function listedUrl(text: string, prefixes: readonly string[]): URL | undefined {
  const url = plainUrlOf(text);
  if (!url) return undefined;
  const path = unescaped(url.pathname);
  const holds = ({ origin, pathname }: URL): boolean => {
    const start = unescaped(pathname);
    return origin === url.origin && (path === start || path.startsWith(start.endsWith('/') ? start : `${start}/`));
  };
  return prefixes.some((prefix) => holds(new URL(prefix))) ? url : undefined;
}

/** Without its query and its user, either of which may be a credential. */
export const shownAddress = (address: string): string =>
  address
    .trim()
    .split(/[?#]/, 1)[0]
    .replace(/\/\/[^/]*@/, '//');

/** A message, with each address in it as it may be shown: those in quotes, relative ones too, and bare ones. */
export const withoutQueries = (message: string): string =>
  message
    .replace(/"(?:[^"\\]|\\.)*"/g, (quoted) =>
      /^"(\s*(https?:)?\/\/|[^\s?]*\?[^\s=]*=)/i.test(quoted) ? `"${shownAddress(quoted.slice(1, -1))}"` : quoted,
    )
    .replace(/https?:\/\/[^\s"]+/gi, shownAddress);
