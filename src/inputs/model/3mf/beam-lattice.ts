import {
  add,
  cross,
  length,
  normalize,
  perpendicular,
  subtract,
  times,
  type Vec3,
  vec3At,
} from '../../../geometry/3d/vec3.js';
import { type Attributes, eachChild, type Visitor } from '../../xml/visit.js';
import { numberOf, parseIndex, UNSET } from './attributes.js';
import type { MeshData, Property } from './mesh-data.js';
import type { PartContext } from './part-context.js';

interface End {
  vertex: number;
  radius: number;
  isRound: boolean;
  propertyIndex: number;
}

/** A beam, or a ball if its ends are one. */
interface Tube {
  ends: [End, End];
  groupId: number;
}

interface Detail {
  sides: number;
  /** How many circles shape a round end. */
  capRings: number;
}

/** The more beams, the smaller each is in the picture. */
function detailFor(tubes: number): Detail {
  if (tubes <= 2_000) return { sides: 16, capRings: 3 };
  return tubes <= 20_000 ? { sides: 8, capRings: 2 } : { sides: 4, capRings: 1 };
}

const trianglesIn = ({ sides, capRings }: Detail): number => 4 * sides * capRings;

/** Adds a lattice to its mesh as closed tubes and balls, which overlap where they meet. */
export function latticeVisitor(lattice: Attributes, mesh: MeshData, context: PartContext): Visitor {
  const { budget, stored, warnings, extensions } = context;
  const ofLattice = (name: string): string | undefined => extensions.attribute(lattice, name);
  const [ballMode = 'none', ballRadius] = [ofLattice('ballmode'), ofLattice('ballradius')];
  const fallback: Property = {
    groupId: parseIndex(lattice.pid, mesh.defaultProperty.groupId),
    index: parseIndex(lattice.pindex, mesh.defaultProperty.index),
  };
  const beams: Tube[] = [];
  const balls = new Map<number, Tube>();

  const endOf = (vertex: number, radius?: string, index?: string, cap = 'sphere'): End => ({
    vertex,
    radius: Math.abs(numberOf(radius)),
    isRound: cap !== 'butt',
    propertyIndex: parseIndex(index, fallback.index),
  });
  const addBall = (vertex: number, { r = ballRadius, pid, p }: Attributes): void => {
    const end = endOf(vertex, r, p);
    if (ballMode !== 'none') balls.set(vertex, { ends: [end, end], groupId: parseIndex(pid, fallback.groupId) });
  };
  const addBeam = ({ v1, v2, r1 = lattice.radius, r2 = r1, pid, p1, p2 = p1, cap1, cap2 }: Attributes): void => {
    budget.check('triangles', beams.length * trianglesIn(detailFor(Infinity)));
    const ends: Tube['ends'] = [
      endOf(mesh.vertexNamed(v1), r1, p1, cap1 ?? lattice.cap),
      endOf(mesh.vertexNamed(v2), r2, p2, cap2 ?? lattice.cap),
    ];
    const span = length(subtract(placeOf(mesh, ends[1]), placeOf(mesh, ends[0])));
    if (span === 0 || span < numberOf(lattice.minlength)) return;
    beams.push({ ends, groupId: parseIndex(pid, fallback.groupId) });
    for (const { vertex } of ends) if (ballMode === 'all' && !balls.has(vertex)) addBall(vertex, {});
  };

  if ((lattice.clippingmode ?? 'none') !== 'none') {
    warnings.add('unsupported_feature', 'A 3MF beam lattice is drawn whole: its clipping mesh is not applied.');
  }
  return {
    child(name) {
      if (name === 'beams') return eachChild('beam', addBeam);
      return name === 'balls' ? eachChild('ball', (ball) => addBall(mesh.vertexNamed(ball.vindex), ball)) : undefined;
    },
    end() {
      const tubes = [...beams, ...balls.values()];
      const detail = detailFor(tubes.length);
      stored.spend('triangles', tubes.length * trianglesIn(detail));
      for (const tube of tubes) addTube(mesh, tube, detail);
    },
  };
}

const placeOf = (mesh: MeshData, end: End): Vec3 => vec3At(mesh.positions.values, end.vertex);

/** Turns a profile about the beam: a pole, the circles of one end, those of the other, and the other pole. */
function addTube(mesh: MeshData, { ends, groupId }: Tube, { sides, capRings }: Detail): void {
  const places = ends.map((end) => placeOf(mesh, end));
  const isBall = ends[0] === ends[1];
  const axis: Vec3 = isBall ? [0, 0, 1] : normalize(subtract(places[1], places[0]));
  const across = perpendicular(axis);
  const upward = cross(axis, across);
  const spokes = Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    return add(times(across, Math.cos(angle)), times(upward, Math.sin(angle)));
  });

  const circles: { first: number; size: number; propertyIndex: number }[] = [];
  for (const [which, { radius, isRound, propertyIndex }] of ends.entries()) {
    const steps = isRound ? capRings : 1;
    for (let step = which === 1 && isBall ? 1 : 0; step <= steps; step++) {
      const fromRim = which === 0 ? step - steps : step;
      const latitude = ((Math.PI / 2) * fromRim) / steps;
      const centre = add(places[which], times(axis, isRound ? radius * Math.sin(latitude) : 0));
      const isPole = Math.abs(fromRim) === steps;
      circles.push({ first: mesh.vertexCount, size: isPole ? 1 : sides, propertyIndex });
      if (isPole) mesh.addVertex(...centre);
      else for (const spoke of spokes) mesh.addVertex(...add(centre, times(spoke, radius * Math.cos(latitude))));
    }
  }

  for (let band = 1; band < circles.length; band++) {
    const [low, high] = [circles[band - 1], circles[band]];
    for (let side = 0; side < sides; side++) {
      const [a, b] = [low.first + (side % low.size), low.first + ((side + 1) % low.size)];
      const [d, c] = [high.first + (side % high.size), high.first + ((side + 1) % high.size)];
      if (a !== b) {
        mesh.addTriangle(a, b, c);
        if (groupId !== UNSET) mesh.setProperties(groupId, low.propertyIndex, low.propertyIndex, high.propertyIndex);
      }
      if (c !== d) {
        mesh.addTriangle(a, c, d);
        if (groupId !== UNSET) mesh.setProperties(groupId, low.propertyIndex, high.propertyIndex, high.propertyIndex);
      }
    }
  }
}
