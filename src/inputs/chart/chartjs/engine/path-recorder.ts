// The methods of a canvas that build a path, written as SVG's path data.
import { type Affine, apply, IDENTITY } from '../../../../geometry/2d/affine.js';

const TURN = 2 * Math.PI;
const rounded = (value: number): number => Math.round(value * 1000) / 1000;

export class PathRecorder {
  data = '';

  /** It is applied as each point is added. */
  protected get matrix(): Affine {
    return IDENTITY;
  }

  /** A canvas passes over a call with a number that is not finite. */
  private add(command: string, ...numbers: number[]): void {
    if (!numbers.every((number) => Number.isFinite(+number))) return;
    const points: string[] = [];
    for (let i = 0; i < numbers.length; i += 2)
      points.push(
        apply(this.matrix, +numbers[i], +numbers[i + 1])
          .map(rounded)
          .join(' '),
      );
    if (!this.data && command !== 'M') this.data = `M${points[0]}`;
    this.data += command + points.join(' ');
  }

  closePath(): void {
    if (this.data) this.data += 'Z';
  }

  moveTo(x: number, y: number): void {
    this.add('M', x, y);
  }

  lineTo(x: number, y: number): void {
    this.add('L', x, y);
  }

  quadraticCurveTo(...points: number[]): void {
    this.add('Q', ...points);
  }

  bezierCurveTo(...points: number[]): void {
    this.add('C', ...points);
  }

  rect(x: number, y: number, width: number, height: number): void {
    if (!Number.isFinite(x + y + width + height)) return;
    this.add('M', x, y);
    this.add('L', x + width, y, x + width, y + height, x, y + height);
    this.closePath();
  }

  arc(x: number, y: number, radius: number, start: number, end: number, isAnticlockwise = false): void {
    this.ellipse(x, y, radius, radius, 0, start, end, isAnticlockwise);
  }

  ellipse(
    x: number,
    y: number,
    rx: number,
    ry: number,
    tilt: number,
    start: number,
    end: number,
    isAnticlockwise = false,
  ): void {
    const sign = isAnticlockwise ? -1 : 1;
    const turned = (end - start) * sign;
    // Back by a whole turn is a whole circle too, as browsers draw it.
    const isWhole = turned >= TURN - 1e-9 || Math.abs(turned + TURN) < 1e-9;
    const sweep = sign * (isWhole ? TURN : ((turned % TURN) + TURN) % TURN);
    const pieces = Math.ceil(Math.abs(sweep) / (TURN / 4) - 1e-9);
    const handle = (4 / 3) * Math.tan(sweep / pieces / 4);
    const frame: Affine = [rx * Math.cos(tilt), rx * Math.sin(tilt), -ry * Math.sin(tilt), ry * Math.cos(tilt), x, y];
    const at = (angle: number, along = 0): readonly number[] =>
      apply(frame, Math.cos(angle) - along * Math.sin(angle), Math.sin(angle) + along * Math.cos(angle));
    this.add('L', ...at(start));
    for (let i = 0; i < pieces; i++) {
      const [from, to] = [start + (sweep * i) / pieces, start + (sweep * (i + 1)) / pieces];
      this.add('C', ...at(from, handle), ...at(to, -handle), ...at(to));
    }
  }
}
