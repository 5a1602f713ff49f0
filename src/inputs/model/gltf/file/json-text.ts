// JSON has no comments, but files that were edited by hand do.
export const QUOTE = 0x22;
const [BACKSLASH, SLASH, STAR, NEWLINE, RETURN, SPACE] = Buffer.from('\\/*\n\r ');

export function closingQuote(json: Buffer, opening: number): number {
  for (let at = json.indexOf(QUOTE, opening + 1); at >= 0; at = json.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}

/** Where the comment that starts at `start` ends, or `start` if none does. */
export function commentEnd(json: Buffer, start: number): number {
  if (json[start] !== SLASH) return start;
  if (json[start + 1] === STAR) {
    const closing = json.indexOf('*/', start + 2);
    return closing < 0 ? json.length : closing + 2;
  }
  let end = start;
  if (json[start + 1] === SLASH) while (end < json.length && json[end] !== NEWLINE && json[end] !== RETURN) end++;
  return end;
}

/** Comments become spaces, so that every line keeps its number. Text with none is not copied. */
export function withoutComments(json: Buffer): Buffer {
  let blanked = json;
  for (let at = 0; at < json.length; at++) {
    if (json[at] === QUOTE) at = closingQuote(json, at);
    const end = commentEnd(json, at);
    if (end === at) continue;
    if (blanked === json) blanked = Buffer.from(json);
    for (; at < end; at++) if (json[at] !== NEWLINE) blanked[at] = SPACE;
    at--;
  }
  return blanked;
}
