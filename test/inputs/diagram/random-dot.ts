// Varied DOT, most of it valid.
import fc from 'fast-check';

const pick = (list) => fc.constantFrom(...list.split(' '));
const joined = (item, maxLength, separator = '', minLength = 0) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));
const template = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const rarely = (item) => fc.oneof({ arbitrary: fc.constant(''), weight: 4 }, { arbitrary: item, weight: 1 });
const setting = (table) =>
  fc.oneof(...Object.entries(table).map(([name, values]) => pick(values).map((value) => `${name}="${value}"`)));

const COLORS = 'red #00ff0080 0.6,0.5,1 red:blue red;0.3:blue transparent /blues9/3 none';
const TEXT = { fontsize: '6 14 22.5 0', fontcolor: 'red none', nojustify: 'true', URL: 'https://example.com/\\N' };
const PEN = { color: COLORS, fillcolor: COLORS, pencolor: 'red', penwidth: '0 0.5 3', ...TEXT };
const CLUSTER = {
  ...PEN,
  style: 'filled rounded dashed striped invis radial',
  bgcolor: COLORS,
  labelloc: 't b',
  labeljust: 'l r',
  margin: '0 20',
  peripheries: '0 1',
};
const GRAPH = {
  ...TEXT,
  bgcolor: COLORS,
  rankdir: 'LR BT RL lr',
  splines: 'true false ortho polyline curved none',
  nodesep: '0 0.1 1',
  ranksep: '0.1 1 equally',
  size: '1,0 2 2,1 9,9! 3! 0,3 2,-1 2,',
  ratio: 'fill compress 0.5 auto',
  pad: '0 0.5 0.2,0.6',
  margin: '0 0.3',
  dpi: '72 150 0',
  rotate: '90 0',
  landscape: 'true',
  labelloc: 't b',
  compound: 'true',
  concentrate: 'true',
  newrank: 'true',
  ordering: 'out in',
  outputorder: 'edgesfirst nodesfirst',
  overlap: 'true scale scalexy',
  pack: 'true 20',
  packmode: 'array clust',
  clusterrank: 'none',
  quantum: '0.3',
};
const NODE = {
  ...PEN,
  shape: `box polygon circle point egg plaintext plain none diamond house doublecircle Mdiamond Msquare star underline cylinder note tab box3d cds rarrow nosuch`,
  style: 'filled rounded dashed dotted bold diagonals wedged striped invis filled,rounded setlinewidth(2)',
  width: '0 0.3 2',
  height: '0 0.3 1.5',
  fixedsize: 'true shape',
  margin: '0 0.3,0.1',
  sides: '0 3 7',
  peripheries: '0 2 4',
  skew: '0.4',
  distortion: '-0.5',
  orientation: '30',
  regular: 'true',
  labelloc: 't b',
  group: 'g',
  xlabel: 'x \\N \\nx',
};
const EDGE = {
  ...PEN,
  style: 'dashed dotted bold tapered invis',
  arrowhead: 'none odot lteeoldiamond crow curve vee',
  arrowtail: 'inv obox',
  arrowsize: '0 2',
  dir: 'both back none',
  minlen: '0 2',
  weight: '0 5',
  len: '2',
  constraint: 'false',
  decorate: 'true',
  headlabel: 'h \\H \\lh',
  taillabel: 't',
  labelfontsize: '8',
  labeldistance: '2',
  headclip: 'false',
  samehead: 's',
  lhead: 'cluster_1',
  ltail: 'cluster_2',
};
const CELL = {
  BORDER: '0 3',
  BGCOLOR: 'red red:blue',
  COLOR: 'blue',
  ALIGN: 'left right text',
  VALIGN: 'top',
  CELLPADDING: '0 8',
  WIDTH: '60',
  HEIGHT: '40',
  PORT: 'p q',
  SIDES: 'lt',
  STYLE: 'dashed dotted rounded invis radial',
  HREF: 'https://example.com/?a&amp;b',
  TITLE: 'tip',
  ID: 'i',
};
const TABLE = { ...CELL, CELLBORDER: '0 1', CELLSPACING: '0 6', ROWS: '*', COLUMNS: '*' };

const word = fc.constantFrom(
  'a',
  'Word',
  'two words',
  ' ',
  '42',
  '&amp;',
  '&lt;',
  '&#65;',
  '\\N',
  '\\G',
  "'",
  '%s',
  '\n',
);
const plainPiece = fc.oneof(word, pick('\\n \\l \\r \\" \\\\ \\x \\{ \\| &'));
const plain = template`"${joined(fc.oneof(plainPiece, plainPiece, pick('{ } | < >')), 5)}"`;

const { fields, rich, table } = fc.letrec((tie) => ({
  field: fc.oneof(
    { maxDepth: 3 },
    template`${rarely(pick('<p> <q> <>'))}${joined(plainPiece, 3)}${rarely(rarely(pick('} { <q> >')))}`,
    template`${rarely(fc.constant(' '))}{${tie('fields')}}${rarely(fc.constantFrom(' ', '}'))}`,
  ),
  fields: joined(tie('field'), 3, '|', 1),
  run: fc.oneof(
    { maxDepth: 3 },
    word,
    fc.constantFrom('<BR/>', '<br align="left"/>', '<BR></BR>', '<!-- c -->'),
    fc.tuple(pick('B i U O S'), tie('rich')).map(([tag, text]) => `<${tag}>${text}</${tag}>`),
    template`<FONT ${setting({ COLOR: 'red', 'POINT-SIZE': '9 20' })}>${tie('rich')}</FONT>`,
  ),
  rich: joined(tie('run'), 3, '', 1),
  content: fc.oneof({ maxDepth: 2 }, tie('rich'), fc.constant(''), tie('table')),
  cell: template`<TD ${rarely(setting({ COLSPAN: '2', ROWSPAN: '2', BALIGN: 'left' }))} ${rarely(setting(CELL))}>${tie('content')}</TD>`,
  row: fc
    .tuple(
      pick('TR TR tr TH'),
      fc.constantFrom('', ' ', '<VR/>'),
      fc.array(tie('cell'), { minLength: 1, maxLength: 2 }),
    )
    .map(([tag, between, cells]) => `<${tag}>${cells.join(between)}</${tag}>`),
  table: fc
    .tuple(
      rarely(setting(TABLE)),
      fc.constantFrom('', '\n', '<HR/>'),
      fc.array(tie('row'), { minLength: 1, maxLength: 2 }),
    )
    .map(([attributes, between, rows]) => `<TABLE ${attributes}>${rows.join(between)}</TABLE>`),
}));

const html = fc.oneof(rich, table, template`<FONT COLOR="red">${table}</FONT>`, template` <B>${table}</B> `);
const label = template`label=${fc.oneof(plain, template`<${html}>`)}`;
const record = template`shape=${pick('record Mrecord')} label=${fc.oneof(template`"${fields}"`, template`<{${rich}|${rich}}>`)}`;
const list = (values, labels) => template`${joined(setting(values), 3, ' ')} ${fc.oneof(fc.constant(''), ...labels)}`;
const name = fc.constantFrom('a', 'b', 'c', 'd', 'e', '1.5', '"x y"', '""', '<h>');
const end = template`${name}${rarely(pick(':p :q :n :sw :p:e :_ :c'))}`;
const statement = fc.oneof(
  template`${name} [${list(NODE, [label, record])}]`,
  template`${end} -> ${end} [${list(EDGE, [label])}]`,
  template`${name} -> ${name} -> ${name}`,
  template`${rarely(template`node [${list(NODE, [])}]`)} ${rarely(template`edge [${list(EDGE, [])}]`)} ${name}`,
);
const { block } = fc.letrec((tie) => ({
  block: joined(
    fc.oneof(
      { maxDepth: 2 },
      statement,
      statement,
      statement,
      template`subgraph cluster_${pick('1 2 3 4')} { ${list(CLUSTER, [label])} ${tie('block')} }`,
      template`${rarely(template`{ rank=${pick('same min sink')} ${name} ${name} }`)} ${name}`,
    ),
    5,
    '\n',
    1,
  ),
}));
const engine = pick('dot dot dot dot neato fdp sfdp twopi circo osage patchwork');

export const randomDot = template`${rarely(fc.constant('strict '))}digraph G { layout=${engine} ${list(GRAPH, [rarely(label)])}\n${block} }`;
