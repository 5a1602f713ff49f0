const LEADING = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;
const SCRIPT = /^(\(?\{|(const|let|var|import|export|new Chart)\b|[\w$.]+\s*=|[\w$]+\.setOption\()/;

/** The field by which text that is not JSON is known for a chart in JavaScript. `head` is its start. */
export function literalChartField(head: string): 'datasets' | 'series' | undefined {
  if (!SCRIPT.test(head.replace(LEADING, ''))) return undefined;
  if (/\bdatasets['"]?\s*:\s*[[\w]/.test(head)) return 'datasets';
  return /\b(series['"]?\s*:\s*[[{\w]|xAxis['"]?\s*:)/.test(head) ? 'series' : undefined;
}
