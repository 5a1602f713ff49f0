// The methods that are also objects of scenes, and share their code.

import type { TSchema } from '@sinclair/typebox';
import { between, Flag, listOf, optional, record, whole } from '../../../../schemas/fields.js';
import { fractalFields, generativeFields, TricubicPoints } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Polyhedron } from '../../../geometry/3d/fractal.js';
import { fractalOf } from '../../../geometry/3d/fractal.js';
import { bernstein, blend, sidesOfTricubic } from '../../../geometry/3d/tricubic.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { cosSin } from '../../../geometry/angle.js';
import { checkedFaces, generatedRows } from '../../scene/solids/generated.js';
import { addFaces, onPage, quadsOf } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { BOLD, counted, INK, named } from '../figures/style.js';
import { listed, SolidField } from '../inputs.js';
import { method } from '../method.js';
import { polygonsOf } from './polyhedron.js';

const MOST_FACES = 50_000;
const LATTICE = Array.from({ length: 64 }, (_, i): [number, number, number] => [i & 3, (i >> 2) & 3, i >> 4]);

function meshOf(sheets: Vec3[][][]): Polyhedron {
  const quads = sheets.flatMap(quadsOf);
  if (quads.length > MOST_FACES) throw overFixedLimit('faces', quads.length, MOST_FACES, 'Use fewer segments.');
  const vertices = sheets.flat(2);
  const indices = new Map(vertices.map((vertex, i) => [vertex, i]));
  return { vertices, faces: quads.map((quad) => quad.map((corner) => indices.get(corner) as number)) };
}

const meshFigure = (caption: string, mesh: Polyhedron, opacity?: number): Figure =>
  addFaces(new Figure(caption, { hasNoAxes: true }), polygonsOf(mesh, ''), 221, opacity);

export const fractalSurface = method({
  summary:
    "Raises the middle of each triangle's sides, and replaces it by four triangles and three that stand on the old sides.",
  input: record({
    ...SolidField.properties,
    ...fractalFields,
    sides: optional(Flag, 'If false, middles go up or down, and nothing stands on the old sides.'),
  }),
  example: {
    vertices: listed<[number, number, number]>('-4 0 3, 5 0 3, 0 0 -5'),
    faces: [[0, 1, 2]],
    levels: 3,
    roughness: 0.3,
    seed: 4,
  },
  run({ vertices, faces, levels = 1, roughness = 0.15, seed, sides: hasSides = true }, steps) {
    const odd = checkedFaces(faces, vertices.length, '').findIndex((face) => face.length > 3);
    if (odd >= 0) throw invalid(`/faces/${odd}`, 'Must be a triangle.');
    const count = faces.length * (hasSides ? 7 : 4) ** levels;
    if (count > MOST_FACES) throw overFixedLimit('faces', count, MOST_FACES, 'Use fewer levels.');
    steps.add({ level: 0, vertices: vertices.length, triangles: faces.length });
    return fractalOf({ vertices, faces }, { levels, roughness, seed, hasSides }, (surface) =>
      steps.add({ level: steps.rows.length, vertices: surface.vertices.length, triangles: surface.faces.length }),
    );
  },
  figure({ levels = 1, roughness = 0.15, seed, sides: hasSides = true, ...start }, result) {
    const shown = [...new Set([0, 1, levels - 1, levels].filter((level) => level >= 0 && level <= levels))].sort();
    const panels = shown.map((level) => {
      const surface = fractalOf(start, { levels: level, roughness, seed, hasSides });
      return meshFigure(`Level ${level}: ${counted(surface.faces.length, 'triangle')}`, surface).including(
        result.vertices.map(onPage),
      );
    });
    return new Figure('Neighbours move the side that they share by the same amount').showing(...panels);
  },
});

export const generativeSurface = method({
  summary: 'Sweeps a curve by a transformation that changes with a second parameter.',
  input: record(generativeFields),
  example: {
    curve: Array.from({ length: 12 }, (_, i): [number, number, number] => [cosSin(i * 30)[0], cosSin(i * 30)[1], 0]),
    closed: true,
    transforms: [0, 1].map((v) => [
      { translate: [0, 5 * v, 0] as [number, number, number] },
      { rotate: 620 * v },
      { translate: [2.4 - 1.9 * v, 0, 0] as [number, number, number] },
      { scale: 1.3 - 1.15 * v },
    ]),
  },
  run(input, steps) {
    const rows = generatedRows(input, '');
    for (const [i, [first]] of rows.entries()) steps.add({ v: i / (rows.length - 1), first });
    return meshOf([rows]);
  },
  figure: ({ curve, closed }, mesh) =>
    meshFigure(counted(mesh.faces.length, 'quadrilateral'), mesh).lines(
      [mesh.vertices.slice(0, curve.length + Number(Boolean(closed))).map(onPage)],
      INK.ideal,
      'the curve at v = 0',
      BOLD,
    ),
});

export const tricubic = method({
  summary:
    'Maps the unit cube by a Bézier polynomial that is cubic in each of three parameters. Its six sides are patches.',
  input: record({
    points: TricubicPoints,
    at: optional(
      listOf<[number, number, number], TSchema>(between(0, 1), 3),
      'The parameters of a point to map. Default the middle.',
    ),
    segments: optional(whole(1, 32), 'Facets along each side of the mesh. Default 8.'),
  }),
  example: {
    points: LATTICE.map(([x, y, z]): [number, number, number] => [
      x + (y === 1 ? -1.5 : y === 2 ? 1.5 : 0),
      y + (y === 3 && x % 3 && z % 3 ? 1.5 : 0),
      z,
    ]),
  },
  run({ points, at = [0.5, 0.5, 0.5], segments = 8 }, steps) {
    const [across, down, deep] = at.map(bernstein);
    for (const [k, weight] of deep.entries())
      steps.add({ layer: k, weight, point: blend(points.slice(k * 16, k * 16 + 16), across, down) });
    const weights = Array.from({ length: segments + 1 }, (_, i) => bernstein(i / segments));
    return {
      point: blend(points, across, down, deep),
      ...meshOf(sidesOfTricubic(points).map((side) => weights.map((v) => weights.map((u) => blend(side, u, v))))),
    };
  },
  figure({ points, at = [0.5, 0.5, 0.5] }, result) {
    const rods = [1, 4, 16].flatMap((step) =>
      points.flatMap((point, i) => (Math.floor(i / step) % 4 < 3 ? [[point, points[i + step]].map(onPage)] : [])),
    );
    const lattice = new Figure('The control points', { hasNoAxes: true })
      .lines(rods, INK.window, undefined, { strokeWidth: 1 })
      .dots(points.map(onPage), INK.window, undefined, 6);
    const solid = meshFigure('The solid', result, 0.85)
      .including(points.map(onPage))
      .dots([onPage(result.point)], INK.ideal, 'the point');
    return new Figure(`${named(at)} maps to ${named(result.point)}`).showing(lattice, solid);
  },
});
