export interface Declaration {
  name: string;
  value: string;
  isImportant: boolean;
}

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'`;
const COMMENT = new RegExp(String.raw`(${STRING}|url\([^"'()]*\))|/\*.*?(?:\*/|$)`, 'gs');
const DECLARATION = new RegExp(String.raw`(?:[^;"'(]+|${STRING}|\([^()"']*\)|[^;])+`, 'gs');
const IMPORTANT = /!\s*important$/i;

const withoutComments = (text: string): string => (text.includes('/*') ? text.replace(COMMENT, '$1') : text);

/** The content of a `style` attribute, or of a rule's block. Most files have nothing else, and so need no library. */
export function parseDeclarations(text: string): Declaration[] {
  const declarations: Declaration[] = [];
  const plain = withoutComments(text);
  for (const part of /["']|url\(/i.test(plain) ? (plain.match(DECLARATION) ?? []) : plain.split(';')) {
    const colon = part.indexOf(':');
    if (colon < 0) continue;
    const [name, value] = [part.slice(0, colon).trim(), part.slice(colon + 1).trim()];
    const isImportant = IMPORTANT.test(value);
    declarations.push({
      name: name.startsWith('--') ? name : name.toLowerCase(),
      value: isImportant ? value.replace(IMPORTANT, '').trimEnd() : value,
      isImportant,
    });
  }
  return declarations;
}

/** The address in a leading `url(...)`, and what follows it. */
export function urlIn(text: string): { url: string; rest: string } | undefined {
  if (text.slice(0, 4).toLowerCase() !== 'url(') return undefined;
  const inside = text.slice(4).trimStart();
  const mark = inside[0] === '"' || inside[0] === "'" ? inside[0] : '';
  const end = mark ? inside.indexOf(mark, 1) : inside.indexOf(')');
  const close = end < 0 ? -1 : inside.indexOf(')', end);
  return close < 0 ? undefined : { url: inside.slice(mark.length, end).trim(), rest: inside.slice(close + 1).trim() };
}
