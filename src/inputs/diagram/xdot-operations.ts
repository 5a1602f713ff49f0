// Graphviz's draw operations, as its xdot format writes them: a letter, then numbers and counted strings.

export type XY = [number, number];

type Stops = { offset: number; color: string }[];
export type Ink = string | { from: XY; to: XY; radii?: [number, number]; stops: Stops };

/** Lengths are in points, and y has been turned to grow downwards. Of a pair of letters, the capital is filled. */
export type Operation =
  | { op: 'c' | 'C'; ink: Ink }
  | { op: 'e' | 'E'; center: XY; radii: XY }
  | { op: 'p' | 'P' | 'b' | 'B' | 'L'; points: XY[] }
  | { op: 'T'; at: XY; align: -1 | 0 | 1; width: number; text: string }
  | { op: 'I'; corner: XY; size: XY; name: string }
  | { op: 'F'; size: number; face: string }
  | { op: 'S'; style: string };

class Fields {
  private at = 0;
  /** Set by a number that is not finite. */
  isAstray = false;

  constructor(private readonly source: string) {}

  word(): string {
    const { source } = this;
    while (source[this.at] === ' ') this.at++;
    const start = this.at;
    const end = source.indexOf(' ', start);
    this.at = end < 0 ? source.length : end;
    return source.slice(start, this.at);
  }

  number(): number {
    const value = Number(this.word());
    if (!Number.isFinite(value)) this.isAstray = true;
    return value;
  }

  point(): XY {
    return [this.number(), -this.number()];
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.number() }, item);
  }

  /** A count of UTF-8 bytes, a space, a hyphen, and those bytes. */
  string(): string {
    const bytes = this.number();
    const start = this.at + 2;
    const ample = this.source.slice(start, start + bytes);
    const text = Buffer.byteLength(ample) > bytes ? Buffer.from(ample).toString('utf8', 0, bytes) : ample;
    this.at = start + text.length;
    return text;
  }
}

/** A linear gradient is in square brackets, and a radial one in round ones. */
function inkOf(text: string): Ink {
  if (text[0] !== '[' && text[0] !== '(') return text;
  const fields = new Fields(text.slice(1));
  const radius = (): number => (text[0] === '(' ? fields.number() : 0);
  const [from, inner, to, outer] = [fields.point(), radius(), fields.point(), radius()];
  const stops = fields.list(() => ({ offset: fields.number(), color: fields.string() }));
  if (fields.isAstray) return stops[0].color;
  return { from, to, stops, radii: text[0] === '(' ? [inner, outer] : undefined };
}

function operationOf(op: string, fields: Fields): Operation | undefined {
  switch (op) {
    case 'c':
    case 'C':
      return { op, ink: inkOf(fields.string()) };
    case 'e':
    case 'E':
      return { op, center: fields.point(), radii: [fields.number(), fields.number()] };
    case 'p':
    case 'P':
    case 'L':
      return { op, points: fields.list(() => fields.point()) };
    case 'b':
    case 'B':
      // For curves alone, xdot has the small letter filled.
      return { op: op === 'b' ? 'B' : 'b', points: fields.list(() => fields.point()) };
    case 'T':
      return { op, at: fields.point(), align: fields.number() as 0, width: fields.number(), text: fields.string() };
    case 'I':
      // The corner is the bottom left one.
      return { op, corner: fields.point(), size: [fields.number(), fields.number()], name: fields.string() };
    case 'F':
      return { op, size: fields.number(), face: fields.string() };
    case 'S':
      return { op, style: fields.string() };
    default:
      // Only the flags of a font are left, with their one number. Stand-ins carry none.
      fields.word();
      return undefined;
  }
}

/** The same outlines and text, in another place. */
export const moved = (operations: Operation[] | undefined, move: (point: XY) => XY): Operation[] | undefined =>
  operations?.map((operation) => {
    if ('points' in operation) return { ...operation, points: operation.points.map(move) };
    if ('center' in operation) return { ...operation, center: move(operation.center) };
    return 'at' in operation ? { ...operation, at: move(operation.at) } : operation;
  });

/** Graphviz divides by zero for some shapes of no size. These are left out, with a call to `onAstray`. */
export function readOperations(source: string, onAstray: () => void): Operation[] {
  const fields = new Fields(source);
  const operations: Operation[] = [];
  for (let op = fields.word(); op; op = fields.word()) {
    const operation = operationOf(op, fields);
    if (fields.isAstray) onAstray();
    else if (operation) operations.push(operation);
    fields.isAstray = false;
  }
  return operations;
}
