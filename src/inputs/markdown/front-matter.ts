// The YAML at the head of a file. Only its texts of the top level are read.

const BLOCK = /^---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const FIELD = /^([\w-]+):(?:[ \t]+(.*))?$/;
/** Front matter is short, and this bounds the search for its end. */
const LONGEST = 2 ** 16;

function scalarOf(text: string): string {
  const single = /^'((?:[^']|'')*)'/.exec(text);
  if (single) return single[1].replaceAll("''", "'");
  const double = /^"(?:[^"\\]|\\.)*"/.exec(text);
  if (!double) return text.replace(/^[>|][+-]?( |$)|(^|\s)#.*/g, '').trim();
  try {
    return JSON.parse(double[0]);
  } catch {
    return double[0].slice(1, -1);
  }
}

export function splitFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [block = '', yaml = ''] = BLOCK.exec(text.slice(0, LONGEST)) ?? [];
  // An indented line goes on with the one above it.
  const entries = yaml
    .split(/\n(?=\S)/)
    .map((entry) =>
      entry
        .split('\n')
        .map((line) => line.trim())
        .join(' ')
        .trim(),
    )
    .filter((entry) => entry && !entry.startsWith('#'))
    .map((entry) => FIELD.exec(entry));
  // A document may also start with a rule, and have another later.
  if (!entries[0]) return { fields: new Map(), body: text };
  const fields = new Map(entries.flatMap((entry) => (entry ? [[entry[1], scalarOf(entry[2] ?? '')] as const] : [])));
  return { fields, body: text.slice(block.length) };
}
