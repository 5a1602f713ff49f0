// SMIL's clock values, and its lists of times to begin and end. All times are in seconds.

export interface TimeCondition {
  offset: number;
  /** The id of the animation that it follows. Without one, the offset is from the start of the document. */
  syncbase?: { id: string; moment: 'begin' | 'end' | number };
}

export interface TimeList {
  conditions: TimeCondition[];
  /** It has something that only a user or a script brings about. */
  isOpen: boolean;
}

const UNITS = { h: 3600, min: 60, s: 1, ms: 0.001 };
const COUNT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(h|min|s|ms)?$/;
const CLOCK = /^([+-]?)(?:(\d+):)?(\d\d):(\d\d(?:\.\d+)?)$/;
const SYNCBASE = /^(.+?)\.(?:(begin|end)(?:Event)?|repeat\((\d+)\))([+-].+)?$/;
const LONGEST_CONDITION = 400;

/** Infinity for `indefinite`. */
export function secondsIn(typed = ''): number | undefined {
  const text = typed.trim();
  if (text === 'indefinite') return Infinity;
  const count = COUNT.exec(text);
  if (count) return Number(count[1]) * UNITS[(count[2] ?? 's') as 's'];
  const [, sign, hours = 0, minutes, seconds] = CLOCK.exec(text) ?? [];
  return minutes ? Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) : undefined;
}

function conditionIn(text: string): TimeCondition | undefined {
  const time = secondsIn(text);
  if (time !== undefined) return Number.isFinite(time) ? { offset: time } : undefined;
  const [, id, edge, repeat, after = '0'] = SYNCBASE.exec(text) ?? [];
  const offset = secondsIn(after);
  if (!id || offset === undefined || !Number.isFinite(offset)) return undefined;
  // As in browsers, the first minus starts the offset unless there is a plus, and so cannot be part of an id.
  if (id.includes('-') && after[0] !== '+') return undefined;
  return { offset, syncbase: { id, moment: (edge as 'begin' | 'end') ?? Number(repeat) } };
}

export function timeListIn(text: string): TimeList {
  const parts = text.replace(/\s+/g, '').split(';').filter(Boolean);
  const conditions = parts.flatMap((part) => conditionIn(part.slice(0, LONGEST_CONDITION)) ?? []);
  return { conditions, isOpen: conditions.length < parts.length };
}
