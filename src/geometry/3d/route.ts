import { add, length, lerp, normalize, subtract, type Vec3 } from './vec3.js';

/** A polyline that something moves along. */
export class Route {
  readonly length: number;
  private readonly points: Vec3[];
  private readonly distances = [0];

  constructor(points: readonly Vec3[]) {
    this.points = points.filter((point, i) => !i || length(subtract(point, points[i - 1])) > 0);
    for (const [i, point] of this.points.slice(1).entries())
      this.distances.push(this.distances[i] + length(subtract(point, this.points[i])));
    this.length = this.distances[this.points.length - 1];
  }

  /** It faces along its segment, and at a vertex along the mean of the two. */
  poseAt(distance: number): { position: Vec3; heading: Vec3 } {
    const { points, distances } = this;
    if (points.length < 2) return { position: points[0], heading: [1, 0, 0] };
    const slack = this.length * 1e-9;
    const i = Math.min(
      points.length - 2,
      distances.findLastIndex((start) => start <= distance + slack),
    );
    const headingOf = (segment: number): Vec3 => normalize(subtract(points[segment + 1], points[segment]));
    const mean = i && distance - distances[i] < slack ? add(headingOf(i - 1), headingOf(i)) : headingOf(i);
    const position = lerp(
      points[i],
      points[i + 1],
      Math.max(0, distance - distances[i]) / (distances[i + 1] - distances[i]),
    );
    return { position, heading: length(mean) > 1e-9 ? normalize(mean) : headingOf(i) };
  }
}
