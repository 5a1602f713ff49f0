// Balls that slow steadily, bounce off cushions and strike each other. Time jumps from one event to the next.

import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { inner } from '../geometry/least-squares.js';
import type { Window } from '../inputs.js';

const MOST_EVENTS = 2000;
/** Of the radius. */
const TOUCHING = 1e-7;

export interface Ball {
  position: Point;
  velocity: Point;
}

export interface Impact {
  time: number;
  kind: 'cushion' | 'strike' | 'rest';
  ball: number;
  position: Point;
  struck?: number[];
}

const speedOf = ({ velocity }: Ball): number => Math.hypot(...velocity);
const between = (a: Ball, b: Ball): Point => [b.position[0] - a.position[0], b.position[1] - a.position[1]];

export class Table {
  /** `limits` are those of a ball's centre. */
  constructor(
    private readonly limits: Window,
    private readonly radius: number,
    private readonly deceleration: number,
  ) {}

  /** With nothing in its way. */
  rolled(ball: Ball, time: number): Ball {
    const speed = speedOf(ball);
    if (!speed) return ball;
    const [{ position, velocity }, t] = [ball, Math.min(time, speed / this.deceleration)];
    const kept = t < time || t * this.deceleration >= speed * (1 - 1e-12) ? 0 : 1 - (this.deceleration * t) / speed;
    const [x, y] = position.map((value, k) => value + (velocity[k] * t * (1 + kept)) / 2);
    return { position: [x, y], velocity: [velocity[0] * kept + 0, velocity[1] * kept + 0] };
  }

  /** Gives the balls as they are after each moment at which something happens. */
  play(start: Ball[], onImpact: (impact: Impact) => void): { time: number; balls: Ball[] }[] {
    const states = [{ time: 0, balls: start }];
    for (let { time, balls } = states[0]; balls.some(speedOf); states.push({ time, balls })) {
      if (states.length > MOST_EVENTS)
        throw overFixedLimit('events', states.length, MOST_EVENTS, 'Raise the deceleration.');
      const before = balls;
      const wait = this.timeToStrike(before, Math.min(...before.map((ball) => this.timeAlone(ball))));
      time += wait;
      balls = before.map((ball) => this.rolled(ball, wait));
      for (const [i, { position }] of balls.entries()) {
        const report = (kind: Impact['kind'], struck?: number[]): void =>
          onImpact({ time, kind, ball: i, position, struck });
        if (speedOf(before[i]) && !speedOf(this.rolled(before[i], wait))) report('rest');
        if (this.bounce(balls, i)) report('cushion');
        const struck = this.strike(balls, i);
        if (struck.length) report('strike', struck);
      }
    }
    return states;
  }

  /** To the cushion ahead along an axis. */
  private room({ position, velocity }: Ball, k: number): number {
    const { xMin, yMin, xMax, yMax } = this.limits;
    return velocity[k] > 0 ? [xMax, yMax][k] - position[k] : position[k] - [xMin, yMin][k];
  }

  /** Until it rests or meets a cushion. */
  private timeAlone(ball: Ball): number {
    const speed = speedOf(ball);
    if (!speed) return Infinity;
    const way = Math.min(
      ...ball.velocity.map((rate, k) => (rate ? (Math.max(0, this.room(ball, k)) * speed) / Math.abs(rate) : Infinity)),
    );
    return (speed - Math.sqrt(Math.max(0, speed * speed - 2 * this.deceleration * way))) / this.deceleration;
  }

  private isStriking(a: Ball, b: Ball): boolean {
    const apart = between(a, b);
    const [mine, theirs] = [inner(a.velocity, apart), inner(b.velocity, apart)];
    return (
      Math.hypot(...apart) < this.radius * (2 + TOUCHING) &&
      mine > Math.abs(theirs) - Number(theirs < 0) * 1e-12 + 1e-13
    );
  }

  /** By conservative advancement: no gap can close faster than the two speeds together. */
  private timeToStrike(start: Ball[], latest: number): number {
    for (let time = 0; time < latest; ) {
      const balls = start.map((ball) => this.rolled(ball, time));
      let safe = Infinity;
      for (const a of balls.filter(speedOf)) {
        for (const b of balls.filter((other) => other !== a)) {
          if (this.isStriking(a, b)) return time;
          const gap = Math.hypot(...between(a, b)) - 2 * this.radius;
          const isClosing = inner(a.velocity, between(a, b)) > Math.max(0, inner(b.velocity, between(a, b)));
          safe = Math.min(
            safe,
            Math.max(gap, this.radius * (isClosing && gap > 0 ? TOUCHING : 0.01)) / (speedOf(a) + speedOf(b)),
          );
        }
      }
      time += Math.max(safe, time * 1e-15);
    }
    return latest;
  }

  private bounce(balls: Ball[], i: number): boolean {
    const ball = balls[i];
    const [x, y] = ball.velocity.map((rate, k) => (rate && this.room(ball, k) < this.radius * TOUCHING ? -rate : rate));
    balls[i] = { ...ball, velocity: [x, y] };
    return x !== ball.velocity[0] || y !== ball.velocity[1];
  }

  /** The striker stops, and those that it meets share its speed, each along the line of centres. */
  private strike(balls: Ball[], i: number): number[] {
    const striker = balls[i];
    const struck = balls.flatMap((other, j) => (j !== i && this.isStriking(striker, other) ? [j] : []));
    for (const j of struck) {
      const [dx, dy] = between(striker, balls[j]);
      const share = speedOf(striker) / struck.length / Math.hypot(dx, dy);
      balls[j] = { ...balls[j], velocity: [dx * share, dy * share] };
      balls[i] = { ...striker, velocity: [0, 0] };
    }
    return struck;
  }
}
