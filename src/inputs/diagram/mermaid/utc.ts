// Mermaid reckons dates in the local time zone. Setting TZ would have no effect in a worker thread of a library's user.

const LocalDate = Date;
const FIELDS = ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'];
const NAMES_ZONE = /\b(?:UTC?|GMT|[ECMP][SD]T)\b|\dZ|:\d\d(?:\.\d+)?\s*[+-]\d\d/i;

function parseAsUtc(text: string): number {
  if (NAMES_ZONE.test(text) || /^\d{4}(-\d\d){0,2}$/.test(text)) return LocalDate.parse(text);
  return LocalDate.parse(/\dT\d/.test(text) ? `${text}Z` : `${text} UTC`);
}

class UtcDate extends LocalDate {
  constructor(first: string | number | Date, ...fields: number[]) {
    if (fields.length) super(LocalDate.UTC(Number(first), ...fields));
    else super(typeof first === 'string' ? parseAsUtc(first) : first);
  }

  override getTimezoneOffset(): number {
    return 0;
  }
}

for (const field of FIELDS)
  for (const verb of ['get', 'set'])
    Reflect.set(UtcDate.prototype, verb + field, Reflect.get(LocalDate.prototype, `${verb}UTC${field}`));

/** `work` must be synchronous, so that nothing else sees the other `Date`. */
export function inUtc<T>(work: () => T): T {
  const outer = globalThis.Date;
  Reflect.set(globalThis, 'Date', UtcDate);
  try {
    return work();
  } finally {
    globalThis.Date = outer;
  }
}
