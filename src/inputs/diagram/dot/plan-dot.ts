// DOT text to a plan.
import type { ThemeName } from '../../../../schemas/query.js';
import { malformed, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Warnings } from '../../../base/warnings.js';
import type { FontBook } from '../../../text/font-book.js';
import type { SideFiles } from '../../side-files.js';
import { PALETTES } from '../../theme/palette.js';
import { Images } from '../images.js';
import { type Attributes, allSubgraphs, nodeKey, type Plan, type Structure, subgraphKey, textOf } from '../plan.js';
import { StandIns } from '../stand-ins.js';
import { decodeDot } from './decode.js';
import { entitiesIn } from './entities.js';
import { dropTooSmall, refuseExtremes } from './extremes.js';
import { FontNames } from './font-names.js';
import { replaceLabels } from './labels.js';
import type { Typesetting } from './lettering.js';
import { pageOf } from './page.js';
import { parseDot } from './parse.js';
import { endKey } from './ports.js';
import { applyPalette } from './theme.js';

const ENGINES = ['dot', 'neato', 'fdp', 'sfdp', 'twopi', 'circo', 'osage', 'patchwork', 'nop', 'nop1', 'nop2'];
/** Graphviz must not apply these as well. */
const APPLIED = ['charset', 'layout', 'dpi', 'resolution', 'pad', 'rotate', 'orientation', 'landscape'];

function engineOf({ attributes }: Structure): string {
  const engine = textOf(attributes.layout) || 'dot';
  if (ENGINES.includes(engine)) return engine;
  throw malformed(`The layout ${quote(engine)} is not one of ${ENGINES.join(', ')}.${didYouMean(engine, ENGINES)}`);
}

/** A label that a subgraph merely inherits is no mistake. */
function warnOfPlainSubgraphs(graph: Structure, warnings: Warnings): void {
  for (const parent of [graph, ...allSubgraphs(graph)]) {
    for (const { name, isCluster, attributes } of parent.subgraphs) {
      if (isCluster || !attributes.label || attributes.label === parent.attributes.label) continue;
      const advice = 'has no box or label, since its name does not start with "cluster".';
      warnings.add('ignored_attribute', `The subgraph ${quote(name)} ${advice}`);
    }
  }
}

function warnOfLabelledPoints({ nodes }: Structure, warnings: Warnings): void {
  const points = nodes.filter(
    ({ attributes: { shape, label } }) => shape === 'point' && label !== '\\N' && textOf(label).trim(),
  );
  if (!points.length) return;
  const which = `node ${quote(points[0].name)}${points.length > 1 ? ` and of ${points.length - 1} more` : ''}`;
  warnings.add('ignored_attribute', `The label of ${which} is not drawn, since a point has none. Use xlabel.`);
}

/** Every name and value once, as the parser has joined it from its pieces. */
function textsIn(graph: Structure, graphName: string): Set<string> {
  const named = [...allSubgraphs(graph), ...graph.nodes];
  const texts = new Set([graphName, ...named.map(({ name }) => name)]);
  for (const { attributes } of [graph, ...named, ...graph.edges])
    for (const value of Object.values(attributes)) texts.add(textOf(value));
  return texts;
}

function replaceAllLabels(graph: Structure, graphName: string, typesetting: Typesetting): void {
  replaceLabels(graph, { description: 'the graph', names: { G: graphName } }, typesetting);
  for (const subgraph of allSubgraphs(graph)) {
    const { name, attributes, isCluster } = subgraph;
    if (isCluster) replaceLabels(subgraph, { description: `cluster ${quote(name)}`, names: { G: name } }, typesetting);
    else delete attributes.label;
  }
  for (const node of graph.nodes) {
    const { name, attributes } = node;
    attributes.label = attributes.shape === 'point' ? '' : (attributes.label ?? '\\N');
    replaceLabels(node, { description: `node ${quote(name)}`, names: { G: graphName, N: name } }, typesetting);
  }
  for (const edge of graph.edges) {
    const [T, H] = [graph.nodes[edge.tail].name, graph.nodes[edge.head].name];
    const E = `${T}${graph.isDirected ? '->' : '--'}${H}`;
    const description = `the edge from ${quote(T)} to ${quote(H)}`;
    replaceLabels(edge, { description, names: { G: graphName, T, H, E } }, typesetting);
  }
}

/** Some attributes name a node, a cluster or a port, which Graphviz knows by other names. */
function translateNames(graph: Structure, warnings: Warnings): void {
  const clusters = new Map(allSubgraphs(graph).map((subgraph) => [subgraph.name.normalize(), subgraphKey(subgraph)]));
  const nodes = new Map(graph.nodes.map(({ name }, i) => [name, nodeKey(i)]));
  const translate = (attributes: Attributes, attribute: string, noun: string, keys: Map<string, string>): void => {
    const name = textOf(attributes[attribute]);
    if (!name) return;
    // Left as it was, an unknown name could be the key of something else.
    attributes[attribute] = keys.get(name.normalize());
    if (!attributes[attribute])
      warnings.add('ignored_attribute', `${attribute}=${quote(name)} is ignored: there is no such ${noun}.`);
  };
  translate(graph.attributes, 'root', 'node', nodes);
  for (const { attributes } of graph.edges) {
    for (const end of ['lhead', 'ltail']) translate(attributes, end, 'cluster', clusters);
    for (const end of ['headport', 'tailport']) attributes[end] &&= endKey(textOf(attributes[end]));
  }
}

function replaceFileShapes(graph: Structure, warnings: Warnings): void {
  for (const { attributes } of graph.nodes) {
    if (attributes.shape !== 'epsf' && attributes.shape !== 'custom') continue;
    if (!attributes.image)
      warnings.add('external_reference', `The shape "${attributes.shape}" needs a file, so a box is drawn.`);
    attributes.shape = 'box';
  }
}

/** In patchwork every node is a box, so the label of a record is plain text. */
function replaceRecords({ nodes }: Structure, engine: string): void {
  if (engine === 'patchwork') for (const { attributes } of nodes) attributes.shape = 'box';
}

/** Asked for a random start with no seed, Graphviz would take one from the clock. */
function fixSeeds(graph: Structure): void {
  for (const { attributes } of [graph, ...allSubgraphs(graph)]) {
    const start = textOf(attributes.start);
    if (start && !/^(self|regular|random)?\d/.test(start))
      attributes.start = `${/^(self|regular)/.exec(start)?.[0] ?? 'random'}1`;
  }
}

/** This build lacks Prism, the usual way to part overlapping nodes, without which sfdp heaps them up. */
function replacePrism({ attributes, nodes }: Structure, engine: string): void {
  const overlap = textOf(attributes.overlap);
  if (engine === 'sfdp' && /^(prism\d*|false|no|)$/i.test(overlap)) attributes.overlap = 'scale';
  // Voronoi cells, which Graphviz falls back on, scramble nodes that were placed. This moves them as little as it can.
  else if (/^(prism\d*|false|no|0)$/i.test(overlap) && nodes.some((node) => node.attributes.pos))
    attributes.overlap = 'vpsc';
  else if (overlap) attributes.overlap = overlap.replace(/prism\d*$/i, 'false');
}

function warnOfLayers({ attributes }: Structure, warnings: Warnings): void {
  if (attributes.layers && !attributes.layerselect)
    warnings.add(
      'ignored_attribute',
      'An image has no layers, so all are drawn together. Choose one with layerselect.',
    );
}

export async function planDot(body: Uint8Array, fonts: FontBook, theme?: ThemeName, files?: SideFiles): Promise<Plan> {
  const { context } = fonts;
  const { warnings, budget } = context;
  const parsed = parseDot(decodeDot(body, warnings), context);
  const graph = parsed.structure();
  const engine = engineOf(graph);
  const page = pageOf(graph.attributes, warnings);
  for (const { attributes } of [graph, ...allSubgraphs(graph)]) for (const name of APPLIED) delete attributes[name];
  refuseExtremes(graph, engine);
  dropTooSmall(graph, warnings);
  replaceRecords(graph, engine);
  warnOfPlainSubgraphs(graph, warnings);
  warnOfLabelledPoints(graph, warnings);
  const palette = theme && PALETTES[theme];
  if (palette) applyPalette(graph, palette);
  if (!graph.attributes.bgcolor) page.background = palette?.background;
  const standIns = new StandIns(fonts);
  const images = new Images();
  const entities = await entitiesIn(textsIn(graph, parsed.root.name));
  const typesetting = { standIns, images, files, fontNames: new FontNames(fonts), entities };
  budget.refunding(['textLength'], () => replaceAllLabels(graph, parsed.root.name, typesetting));
  translateNames(graph, warnings);
  replaceFileShapes(graph, warnings);
  fixSeeds(graph);
  replacePrism(graph, engine);
  warnOfLayers(graph, warnings);
  return { ...graph, engine, page, standIns, images };
}
