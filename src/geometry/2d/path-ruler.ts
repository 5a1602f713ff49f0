import type { Affine } from './affine.js';
import { Curve } from './curve.js';
import { type Path, VALUES_OF, Verb } from './path.js';

const CHORDS_A_CURVE = 64;
/** A path with very many curves gets fewer chords for each. */
const MOST_CHORDS = 2 ** 16;
const curve = new Curve();

/** A short straight part of a path, which ends `reach` along it. */
interface Step {
  reach: number;
  x: number;
  y: number;
  dx: number;
  dy: number;
  /** How far the path's own heading is from the chord's at its end. At its start it is as far the other way. */
  lean: number;
}

/** Finds places by their distance along a path. A move adds nothing to the distance. */
export class PathRuler {
  length = 0;
  private readonly steps: Step[] = [];

  /** With `isReversed`, distances run from its end. */
  constructor(
    { verbs, values }: Path,
    private readonly isReversed = false,
  ) {
    const chords = Math.min(CHORDS_A_CURVE, Math.ceil(MOST_CHORDS / verbs.length));
    let [x, y, startX, startY, at] = [0, 0, 0, 0, 0];
    const stepTo = (toX: number, toY: number, isCurved = false): void => {
      const [dx, dy] = [toX - x, toY - y];
      const lean = isCurved ? Math.atan2(dx * curve.dy - dy * curve.dx, dx * curve.dx + dy * curve.dy) : 0;
      this.length += Math.hypot(dx, dy);
      if (dx || dy) this.steps.push({ reach: this.length, x: toX, y: toY, dx, dy, lean });
      [x, y] = [toX, toY];
    };
    for (const verb of verbs) {
      if (verb === Verb.Move) [x, y, startX, startY] = [values[at], values[at + 1], values[at], values[at + 1]];
      else if (verb === Verb.Line) stepTo(values[at], values[at + 1]);
      else if (verb === Verb.Close) stepTo(startX, startY);
      else {
        curve.load(verb, values, at);
        for (let i = 1; i <= chords; i++) {
          curve.seek(i / chords);
          stepTo(curve.x, curve.y, true);
        }
      }
      at += VALUES_OF[verb];
    }
  }

  /** The space whose origin is that far along, with +x along the path. Undefined beyond its ends. */
  frameAt(distance: number): Affine | undefined {
    const { steps, length, isReversed } = this;
    if (!(distance >= 0 && distance <= length && steps.length)) return undefined;
    const wanted = isReversed ? length - distance : distance;
    let [low, high] = [0, steps.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (steps[middle].reach >= wanted) high = middle;
      else low = middle + 1;
    }
    const { reach, x, y, dx, dy, lean } = steps[low];
    const back = (reach - wanted) / Math.hypot(dx, dy);
    const heading = Math.atan2(dy, dx) + lean * (1 - 2 * back) + (isReversed ? Math.PI : 0);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    return [cos, sin, -sin, cos, x - dx * back, y - dy * back];
  }
}
