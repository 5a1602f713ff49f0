const LEADING = /^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/;
const SCRIPT = /^(\(?\{|(const|let|var|import|export|new Chart)\b|[\w$.]+\s*=|[\w$]+\.setOption\()/;

/** Without the comments at its start. */
export const codeOf = (head: string): string => head.replace(LEADING, '');

/** The field by which text that is not JSON is known for a chart in JavaScript. `head` is its start. */
export function literalChartField(head: string): 'datasets' | 'series' | undefined {
  if (!SCRIPT.test(codeOf(head))) return undefined;
  if (/\bdatasets['"]?\s*:\s*[[\w]/.test(head)) return 'datasets';
  return /\b(series['"]?\s*:\s*[[{\w]|xAxis['"]?\s*:)/.test(head) ? 'series' : undefined;
}
