// Stages of a few small layers, in which a few names are used over and over so that arcs meet.
import { randomFrom } from '../../../support.js';

const ROOTS = ['A', 'B', 'C', 'D'];
const CHILDREN = ['x', 'y'];
/** The first two are the stage's own stack. The next two are another, and the last stands alone. */
const SUBLAYERS = { 0: 1, 2: 3 };
const LAYERS = 5;

function dice(seed) {
  const { pick, real } = randomFrom(seed);
  return {
    pick,
    chance: (odds) => real(0, 1) < odds,
    some: (item) => [...new Set([item(), item()].slice(pick([0, 1])))],
  };
}

/** The text of each layer. `features` names what may occur besides references. */
export function composedStage(seed, features) {
  const { pick, chance, some } = dice(seed);
  const may = (feature, odds) => features.includes(feature) && chance(odds);
  let [tags, moved] = [0, []];

  function edited(name, item) {
    const edits = chance(0.6) ? ['prepend'] : some(() => pick(['', 'append', 'prepend', 'delete', 'add', 'reorder']));
    return edits.map((edit) => `${edit} ${name} = [${some(item).join(', ')}]`);
  }

  const pathFrom = (roots) => `</${pick(roots)}${may('subroots', 0.25) ? `/${pick(CHILDREN)}` : ''}>`;

  /** Arcs lead to later roots and later layers, so that none is circular. */
  function metadata(layer, root, hasVariants) {
    const later = ROOTS.slice(ROOTS.indexOf(root) + 1);
    const files = [2, 4].filter((file) => file > layer);
    const reference = () =>
      files.length > 0 && (later.length === 0 || chance(0.7))
        ? `@${pick(files)}.usd@${root < 'D' && chance(0.3) ? '' : pathFrom([root, ...later])}`
        : pathFrom(later);
    const canRefer = files.length + later.length > 0;
    return [
      canRefer && chance(0.25) && edited('references', reference),
      canRefer && may('payloads', 0.1) && edited('payload', reference),
      later.length > 0 && may('inherits', 0.15) && edited('inherits', () => pathFrom(later)),
      later.length > 0 && may('specializes', 0.06) && edited('specializes', () => pathFrom(later)),
      hasVariants && edited('variantSets', () => pick(['"v"', '"w"'])),
      may('variants', 0.35) && `variants = { string ${pick(['v', 'w'])} = "${pick(['a', 'b'])}" }`,
      may('instances', 0.15) && `instanceable = ${chance(0.8)}`,
      chance(0.03) && `active = ${chance(0.5)}`,
    ];
  }

  function body(layer, path, sets) {
    const [, root, ...below] = path.split('/');
    const hasVariants = sets.length > 0 && may('variants', 0.2);
    const variant = (set, name) =>
      `"${name}" ${body(
        layer,
        path,
        sets.filter((other) => other > set),
      )}`;
    const statements = [
      `int tag = ${++tags}`,
      chance(0.2) &&
        `double3 xformOp:translate = (${tags}, 0, 0)\nuniform token[] xformOpOrder = ["xformOp:translate"]`,
      may('targets', 0.2) && edited('rel link', () => `</${chance(0.8) ? root : pick(ROOTS)}/${pick(CHILDREN)}>`),
      hasVariants && sets.map((set) => `variantSet "${set}" = {\n${variant(set, 'a')}\n${variant(set, 'b')}\n}`),
      below.length < 2 && prims(layer, path, CHILDREN, sets.slice(1)),
    ];
    const lines = (list) => list.flat().filter(Boolean).join('\n');
    return `(\n${lines(metadata(layer, root, hasVariants))}\n) {\n${lines(statements)}\n}`;
  }

  /** The parents at both ends of a relocation always have specs. */
  const prims = (layer, parent, names, sets) =>
    names
      .filter((name) => chance(parent ? 0.4 : 0.7) || moved.some((end) => end.startsWith(`${parent}/${name}/`)))
      .map((name) => {
        const start = `${pick(['def', 'def', 'over', 'class'])} ${pick(['', 'Xform', 'Xform', 'Scope'])} "${name}"`;
        return `${start} ${body(layer, `${parent}/${name}`, sets)}`;
      });

  function relocates() {
    const [root, from] = [pick(ROOTS), pick(CHILDREN)];
    moved = pick([
      [`/${root}/${from}`, `/${root}/z`],
      [`/${root}/${from}/${pick(CHILDREN)}`, `/${root}/z`],
      [`/${root}/${from}`, `/${root}/${CHILDREN.find((name) => name !== from)}/z`],
      [`/${root}/${from}`, ''],
    ]);
    return `relocates = { <${moved[0]}>: <${moved[1]}> }`;
  }

  return Array.from({ length: LAYERS }, (_, layer) => {
    moved = [];
    const head = [
      `defaultPrim = "${pick(['C', 'D'])}"`,
      layer in SUBLAYERS && `subLayers = [@${SUBLAYERS[layer]}.usd@]`,
      layer in SUBLAYERS && may('relocates', 0.8) && relocates(),
    ];
    return `#usda 1.0\n(\n${head.filter(Boolean).join('\n')}\n)\n${prims(layer, '', ROOTS, ['v', 'w']).join('\n')}\n`;
  });
}

/** One layer, whose prims bind materials directly and through collections. */
export function boundStage(seed) {
  const { pick, chance, some } = dice(seed);
  const material = () => `</Looks/${pick(ROOTS)}>`;
  const below = (path) =>
    `<${path}${['', `/${pick(CHILDREN)}`, `/${pick(CHILDREN)}/${pick(CHILDREN)}`][pick([0, 1, 1, 2])]}>`;
  const strength = () => pick(['', '', '(bindMaterialAs = "strongerThanDescendants")']);
  const purpose = () => pick(['', '', ':preview']);

  function collection(path, name) {
    const other = name === 'k' && chance(0.3) ? [`<${path}.collection:m>`] : [];
    return [
      `rel collection:${name}:includes = [${[...some(() => below(path)), ...other].join(', ')}]`,
      chance(0.3) && `rel collection:${name}:excludes = ${below(`${path}/${pick(CHILDREN)}`)}`,
      chance(0.2) && `uniform token collection:${name}:expansionRule = "explicitOnly"`,
      chance(0.3) &&
        `rel material:binding:collection${purpose()}:${name} = [<${path}.collection:${name}>, ${material()}] ${strength()}`,
    ];
  }

  function prim(path) {
    const statements = [
      chance(0.3) && `rel material:binding${purpose()} = ${material()} ${strength()}`,
      ...['m', 'k'].flatMap((name) => collection(path, name)),
      ...(path.length < 8 ? CHILDREN.map((name) => prim(`${path}/${name}`)) : []),
    ];
    const schemas = 'prepend apiSchemas = ["MaterialBindingAPI", "CollectionAPI:k", "CollectionAPI:m"]';
    return `def Xform "${path.at(-1)}" (${schemas}) {\n${statements.filter(Boolean).join('\n')}\n}`;
  }

  return [`#usda 1.0\n${prim('/A')}\ndef "Looks" {\n${ROOTS.map((name) => `def Material "${name}" {}\n`).join('')}}\n`];
}
