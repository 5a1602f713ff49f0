// Lengths along one side of a view, by ISO 129: parallel dimensions, or running ones where they are many.
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround, inflate } from '../../../geometry/2d/box.js';
import { ARROW, type Sketch, TEXT } from '../sketch.js';

/** Where an extension line starts, in the view's own millimetres: along the dimension, and the feature's ends across it. */
export interface Witness {
  at: number;
  reach: [number, number];
}

export interface Length {
  from: Witness;
  to: Witness;
  text: string;
  /** It starts at the datum that the others like it do, so they can share one line. */
  isFromDatum?: boolean;
}

/** `along` is 0 for level dimensions and 1 for upright ones. `sign` is 1 below the view or to its right. */
export interface Side {
  along: number;
  sign: number;
  lengths: Length[];
}

const [FIRST_TIER, TIER, OVERSHOOT, OFF_THE_PART] = [9, 7, 1.5, 1];
const MOST_PARALLEL = 4;
const PITCH = TEXT * 1.15;

/** Moves sorted places as little as will keep them `PITCH` apart. */
function spreadOut(places: number[]): number[] {
  const runs: { sum: number; count: number }[] = [];
  const middleOf = ({ sum, count }: (typeof runs)[number]): number => sum / count;
  for (const place of places) {
    let run = { sum: place, count: 1 };
    for (
      let last = runs.at(-1);
      last && middleOf(run) - middleOf(last) < ((run.count + last.count) * PITCH) / 2;
      last = runs.at(-1)
    ) {
      run = { sum: run.sum + last.sum, count: run.count + last.count };
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap((run) =>
    Array.from({ length: run.count }, (_, i) => middleOf(run) + (i - (run.count - 1) / 2) * PITCH),
  );
}

/** One side of a view on paper, where `out` is the distance from the box that the dimensions stand off. */
class Ruler {
  private readonly edge: number;
  /** How far out the extension line at each place has been drawn. */
  private readonly extended = new Map<string, number>();

  constructor(
    private readonly sketch: Sketch,
    private readonly side: Side,
    private readonly scale: number,
    { left, top, right, bottom }: Box,
  ) {
    this.edge = (side.along ? [left, right] : [top, bottom])[side.sign > 0 ? 1 : 0];
  }

  private point(at: number, out: number): Point {
    return this.side.along ? [this.edge + this.side.sign * out, at] : [at, this.edge + this.side.sign * out];
  }

  private way(sign: number): Point {
    return this.side.along ? [0, sign] : [sign, 0];
  }

  private extend({ at, reach }: Witness, out: number): void {
    const [place, { sign }] = [at * this.scale, this.side];
    const key = place.toFixed(2);
    const start = this.extended.get(key) ?? (reach[sign > 0 ? 1 : 0] * this.scale - this.edge) * sign + OFF_THE_PART;
    if (out <= start) return;
    this.sketch.line('dimension', this.point(place, start), this.point(place, out));
    this.extended.set(key, out);
  }

  /** Gives how far out its figures reach. */
  running(lengths: Length[]): number {
    const { sketch, scale, side } = this;
    const datum = lengths[0].from.at * scale;
    const stops = [{ to: lengths[0].from, text: '0' }, ...lengths].sort((a, b) => a.to.at - b.to.at);
    const places = stops.map(({ to }) => to.at * scale);
    const [line, figures] = [FIRST_TIER - 2, FIRST_TIER + 3];
    sketch.line('dimension', this.point(places[0], line), this.point(places[places.length - 1], line));
    sketch.circle('dimension', this.point(datum, line), 1);
    const anchor = side.sign > 0 === Boolean(side.along) ? 'start' : 'end';
    for (const [i, shown] of spreadOut(places).entries()) {
      const back = Math.sign(datum - places[i]);
      this.extend(stops[i].to, line + OVERSHOOT);
      sketch.line(
        'dimension',
        this.point(places[i], line + OVERSHOOT),
        this.point(shown, figures - 1.5),
        this.point(shown, figures - 0.7),
      );
      if (back)
        sketch.arrow(
          'dimension',
          this.point(places[i], line),
          this.way(back),
          Math.max(1.2, Math.min(ARROW, Math.abs(places[i] - places[i + back]))),
        );
      sketch.write(stops[i].text, this.point(shown, figures), { anchor, isUpright: !side.along });
    }
    return figures + Math.max(...stops.map(({ text }) => sketch.measure(text, TEXT)));
  }

  /** The shorter ones lie nearer the part, so that no extension line crosses a dimension line. */
  parallel(lengths: Length[], nearest: number): void {
    const { sketch, scale, side } = this;
    const rows: { low: number; high: number; out: number; text: string }[] = [];
    const spanOf = ({ from, to }: Length): number => Math.abs(to.at - from.at);
    for (const { from, to, text } of lengths.toSorted((a, b) => spanOf(a) - spanOf(b))) {
      const [low, high] = [from.at * scale, to.at * scale].sort((a, b) => a - b);
      const out = nearest + rows.length * TIER;
      rows.push({ low, high, out, text });
      for (const witness of [from, to]) this.extend(witness, out + OVERSHOOT);
    }
    const lettering = { isUpright: Boolean(side.along) };
    for (const { low, high, out, text } of rows) {
      const width = sketch.measure(text, TEXT);
      const isTight = high - low < ARROW * 2 + 1;
      const beyond = width / 2 + (isTight ? ARROW + 1 : 1.5);
      const placeAt = (at: number): Point => this.point(at, out - side.sign * TEXT * 0.62);
      const inside = high - low > width + 1.5 ? [0.5, 0.3, 0.7].map((share) => low + (high - low) * share) : [];
      const choices = [...inside, ...[0, 4, 8, 14, 22].flatMap((more) => [low - beyond - more, high + beyond + more])];
      const at =
        choices.find((each) => sketch.isClear(inflate(sketch.boxOf(text, placeAt(each), lettering), 0.3))) ??
        choices[0];
      const tail = isTight ? ARROW + 1.5 : 0;
      sketch.write(text, placeAt(at), lettering);
      sketch.line(
        'dimension',
        this.point(Math.min(low - tail, at - width / 2), out),
        this.point(Math.max(high + tail, at + width / 2), out),
      );
      sketch.arrow('dimension', this.point(low, out), this.way(isTight ? -1 : 1));
      sketch.arrow('dimension', this.point(high, out), this.way(isTight ? 1 : -1));
    }
  }
}

/** `outline` is the box on paper that the dimensions stand off. */
export function drawSide(sketch: Sketch, side: Side, scale: number, outline: Box): void {
  const ruler = new Ruler(sketch, side, scale, outline);
  const first = sketch.rules.length;
  const fromDatum = side.lengths.filter(({ isFromDatum }) => isFromDatum);
  if (fromDatum.length <= MOST_PARALLEL) ruler.parallel(side.lengths, FIRST_TIER);
  else
    ruler.parallel(
      side.lengths.filter(({ isFromDatum }) => !isFromDatum),
      ruler.running(fromDatum) + TIER,
    );
  sketch.bands.push(boxAround(sketch.rules.slice(first).flat()));
}
