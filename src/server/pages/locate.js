const TOKENS = /"(?:[^"\\]|\\.)*"|[{}[\]:,]|[^\s{}[\]:,"]+/g;

/** Where a JSON Pointer leads in the text, or its nearest parent if the field is missing. */
function pointerRange(text, pointer) {
  const wanted = pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const path = [];
  let [best, depth, keyStart] = [[0, 1], 0];
  const tokens = [...text.matchAll(TOKENS)];
  for (const [i, { 0: token, index }] of tokens.entries()) {
    if (token === '}' || token === ']') path.pop();
    else if (token === ',' && typeof path.at(-1) === 'number') path[path.length - 1]++;
    else if (tokens[i + 1]?.[0] === ':') [path[path.length - 1], keyStart] = [JSON.parse(token), index];
    else if (token !== ',' && token !== ':') {
      if (path.length > depth && path.every((key, k) => `${key}` === wanted[k])) {
        [best, depth] = [[typeof path.at(-1) === 'string' ? keyStart : index, index + token.length], path.length];
      }
      if (token === '{' || token === '[') path.push(token === '[' ? 0 : '');
    }
  }
  return best;
}

/** The stretch of text that a problem is about: its field, or the line that it names. */
export function rangeOfProblem(text, { detail, errors }) {
  if (errors && !detail.startsWith('The option') && /^\s*\{/.test(text)) return pointerRange(text, errors[0].pointer);
  const line = Number(/\bline (\d+)/i.exec(detail)?.[1]);
  if (!line) return undefined;
  const lines = text.split('\n').slice(0, line);
  const end = lines.join('\n').length;
  return [end - lines.at(-1).length, end];
}
