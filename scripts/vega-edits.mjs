// Edits to Vega's sources as they are bundled. Each keeps the behaviour, and avoids something that V8 does slowly.

/** By package. Each text must be there exactly once, or the build stops. */
const EDITS = {
  'vega-dataflow': [
    // Operators' ids only ever rise, and an object with such keys allocates room for all the lower ones.
    ['ids = {};\n  list.add', 'ids = new Set();\n  list.add'],
    ['if (!ids[id]) {\n      ids[id] = 1;', 'if (!ids.has(id)) {\n      ids.add(id);'],
    ['if (ids[id]) {\n      ids[id] = 0;', 'if (ids.delete(id)) {'],
    // A symbol is as well hidden, without defineProperty.
    ["const CACHE = '_:mod:_';", "const CACHE = Symbol('modified');"],
    ['Object.defineProperty(this, CACHE, {\n    writable: true,\n    value: {}\n  });', 'this[CACHE] = {};'],
  ],
  // With one prototype for all groups' functions, they share a shape.
  'vega-runtime': [['Object.create(ctx.functions)', 'Object.create(Object.getPrototypeOf(ctx.functions))']],
  'vega-functions': [
    // Most channels of an axis or a legend are a number or a plain word, which need no parser.
    [
      'function parser (expr, scope) {',
      String.raw`$&
      if (/^(\d{1,9}|"[\w #-]*")$/.test(typeof expr === 'string' ? expr : '') && !/^0\d/.test(expr)) {
        const value = expr[0] === '"' ? expr.slice(1, -1) : Number(expr);
        return { $expr: { code: expr, ast: { type: 'Literal', value } }, $fields: [], $params: {} };
      }`,
    ],
  ],
  'vega-lite': [
    [
      '{\n            ...this.explicit, // Explicit properties comes first\n            ...this.implicit,\n        }',
      'Object.assign({}, this.explicit, this.implicit)',
    ],
  ],
};

export const vegaEdits = {
  name: 'vega-edits',
  transform(code, id) {
    const [, name] = /node_modules[\\/]([\w-]+)[\\/]build[\\/]/.exec(id) ?? [];
    return EDITS[name]?.reduce((source, [text, replacement]) => {
      if (source.split(text).length !== 2) throw new Error(`${name} no longer has one ${text}`);
      return source.replace(text, replacement);
    }, code);
  },
};
