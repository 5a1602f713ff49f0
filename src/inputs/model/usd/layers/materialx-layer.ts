// A MaterialX document as the layer that OpenUSD makes of it, with each material at /MaterialX/Materials/NAME.
import { cached } from '../../../../base/cached.js';
import { asBuffer, toUtf8 } from '../../../../base/encoding.js';
import { damagedModel } from '../../../../base/errors.js';
import type { Budget } from '../../../../base/limits.js';
import { xmlParser } from '../../../xml/parser.js';
import { textHead } from '../../common/scanner.js';
import { checkNesting, itemCounter } from '../../scene-graph/tree-limits.js';
import { emptySpec, type Fields, type PrimSpec, type Value } from './layer.js';

const MATERIALS = '/MaterialX/Materials';

type Attributes = Record<string, string | undefined>;

export const isMaterialX = (bytes: Uint8Array): boolean => /^\s*<.*?(?<=<)materialx\b/s.test(textHead(bytes, 4096));

const fieldsOf = (values: Record<string, Value>): Fields =>
  new Map(Object.entries(values).map(([name, value]) => [name, () => value]));

function define(parent: PrimSpec, name: string, type: string): PrimSpec {
  const fields = fieldsOf({ specifier: { numbers: Float64Array.of(0) }, typeName: { texts: [type] } });
  return cached(parent.children, name, () => ({ ...emptySpec(), fields }));
}

/** Connections are relative to the material, and `scope` is the graph that the port lies in. */
function portOf(port: Attributes, scope: string): { target?: string; fields: Record<string, Value> } {
  const { nodename, nodegraph, interfacename, output = 'out', value, type, fileprefix = '', colorspace = '' } = port;
  if (nodename) return { target: `${scope}/${nodename}.outputs:${output}`, fields: {} };
  if (nodegraph) return { target: `/${nodegraph}.outputs:${output}`, fields: {} };
  if (interfacename) return { target: `${scope}.inputs:${interfacename}`, fields: {} };
  if (value === undefined) return { fields: {} };
  if (type === 'filename')
    return { fields: { default: { texts: [fileprefix + value] }, colorSpace: { texts: [colorspace] } } };
  const numbers = Float64Array.from(value.split(',', 16), (word) => (type === 'boolean' ? +(word === 'true') : +word));
  return { fields: { default: type === 'string' ? { texts: [value] } : { numbers } } };
}

export function parseMaterialX(bytes: Uint8Array, budget: Budget): PrimSpec {
  budget.reserve(bytes.length * 2, 'the text of a model');
  const countItem = itemCounter(budget);
  const nodes = emptySpec();
  const surfaces = new Map<string, string | undefined>();
  const open: { spec?: PrimSpec; scope: string; fileprefix?: string; material?: string }[] = [];
  const connection = (target: string): Record<string, Value> => ({
    connectionPaths: { edits: { explicit: [{ text: '', path: target }] } },
  });
  const links: [spec: PrimSpec, property: string, target: string][] = [];
  xmlParser({
    open(tag, attributes: Attributes) {
      countItem();
      const { name = '', fileprefix = open.at(-1)?.fileprefix } = attributes;
      const { spec, scope = '', material } = open.at(-1) ?? {};
      const next: (typeof open)[number] = { scope, fileprefix };
      checkNesting(open.push(next));
      if (open.length === 1) next.spec = nodes;
      else if (tag === 'input' || tag === 'output') {
        const { target, fields } = portOf({ ...attributes, fileprefix }, scope);
        if (material && name === 'surfaceshader') surfaces.set(material, target);
        else if (spec && target) links.push([spec, `${tag}s:${name}`, target]);
        else spec?.properties.set(`${tag}s:${name}`, fieldsOf(fields));
      } else if (tag === 'surfacematerial') next.material = name;
      else if (spec) {
        next.spec = define(spec, name, tag === 'nodegraph' ? 'NodeGraph' : 'Shader');
        next.spec.properties.set('info:id', fieldsOf({ default: { texts: [tag] } }));
        if (tag === 'nodegraph') next.scope = `${scope}/${name}`;
      }
    },
    close: () => open.pop(),
    text: () => undefined,
    fail(cause) {
      throw damagedModel(`The MaterialX file is not well-formed XML: ${cause}`);
    },
  })
    .write(asBuffer(toUtf8(bytes)).toString())
    .close();

  // Each material refers to the one set of nodes, which so come to lie under it.
  const root = emptySpec();
  root.fields.set('defaultPrim', () => ({ texts: ['MaterialX'] }));
  root.children.set('Nodes', nodes);
  for (const [spec, property, target] of links) spec.properties.set(property, fieldsOf(connection(`/Nodes${target}`)));
  const materials = define(define(root, 'MaterialX', ''), 'Materials', '');
  for (const [name, target] of surfaces) {
    const material = define(materials, name, 'Material');
    material.fields.set('references', () => ({ edits: { explicit: [{ text: '', path: '/Nodes' }] } }));
    if (target) material.properties.set('outputs:mtlx:surface', fieldsOf(connection(`${MATERIALS}/${name}${target}`)));
  }
  return root;
}
