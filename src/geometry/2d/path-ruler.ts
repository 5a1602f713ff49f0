import type { Affine } from './affine.js';
import { Curve } from './curve.js';
import { type Path, VALUES_OF, Verb } from './path.js';

const CHORDS_A_CURVE = 64;
/** A path with very many curves gets fewer chords for each. */
const MOST_CHORDS = 2 ** 16;
const MOST_UNEVENNESS = 1 / 8;
const curve = new Curve();

/** A short straight part of a path, which ends `reach` along it. */
interface Step {
  reach: number;
  span: number;
  x: number;
  y: number;
  dx: number;
  dy: number;
  /** How far the path's own heading is from the chord's at its end. At its start it is as far the other way. */
  lean: number;
}

function evenOut(steps: Step[], from: number, length: number, slack: number): void {
  const span = length / steps.length;
  const reachOf = (i: number): number => from + span * (i + 1);
  const isEven = (step: Step, i: number): boolean =>
    Math.abs(step.reach - reachOf(i)) <= slack * 2 && Math.abs(step.span / span - 1) <= MOST_UNEVENNESS;
  if (!steps.every(isEven)) return;
  for (const [i, step] of steps.entries()) {
    step.reach = (step.reach + reachOf(i)) / 2;
    step.span = (step.span + span) / 2;
  }
}

/** Finds places by their distance along a path. A move adds nothing to the distance. */
export class PathRuler {
  length = 0;
  private readonly steps: Step[] = [];

  /**
   * With `isReversed`, distances run from its end. A curve whose speed is nearly even is measured halfway between its
   * length and its parameter, if that moves no place along it by more than `slack`.
   */
  constructor(
    { verbs, values }: Path,
    private readonly isReversed = false,
    slack = 0,
  ) {
    const chords = Math.min(CHORDS_A_CURVE, Math.ceil(MOST_CHORDS / verbs.length));
    let [x, y, startX, startY, at] = [0, 0, 0, 0, 0];
    const stepTo = (toX: number, toY: number, isCurved = false): void => {
      const [dx, dy] = [toX - x, toY - y];
      const lean = isCurved ? Math.atan2(dx * curve.dy - dy * curve.dx, dx * curve.dx + dy * curve.dy) : 0;
      const span = Math.hypot(dx, dy);
      this.length += span;
      if (dx || dy) this.steps.push({ reach: this.length, span, x: toX, y: toY, dx, dy, lean });
      [x, y] = [toX, toY];
    };
    for (const verb of verbs) {
      if (verb === Verb.Move) [x, y, startX, startY] = [values[at], values[at + 1], values[at], values[at + 1]];
      else if (verb === Verb.Line) stepTo(values[at], values[at + 1]);
      else if (verb === Verb.Close) stepTo(startX, startY);
      else {
        const [first, from] = [this.steps.length, this.length];
        curve.load(verb, values, at);
        for (let i = 1; i <= chords; i++) {
          curve.seek(i / chords);
          stepTo(curve.x, curve.y, true);
        }
        if (slack) evenOut(this.steps.slice(first), from, this.length - from, slack);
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
    const { reach, span, x, y, dx, dy, lean } = steps[low];
    const back = (reach - wanted) / span;
    const heading = Math.atan2(dy, dx) + lean * (1 - 2 * back) + (isReversed ? Math.PI : 0);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    return [cos, sin, -sin, cos, x - dx * back, y - dy * back];
  }
}
