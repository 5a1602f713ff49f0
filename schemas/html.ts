// The JSON tree of Satori and Takumi.
import { Type } from '@sinclair/typebox';
import { define, Flag, Length, oneOf, optional, record, required, Text, tag } from './fields.js';

/** What JSON makes of React's elements. */
export interface TreeElement {
  type?: string;
  props?: { style?: TreeStyle | null; children?: TreeChild; [attribute: string]: unknown } | null;
  key?: string | number | null;
}

type TreeStyle = Record<string, string | number | boolean | null | undefined>;

export interface TakumiNode {
  type: 'container' | 'text' | 'image';
  children?: TreeChild;
  style?: TreeStyle;
  [field: string]: unknown;
}

export type TreeChild = TreeElement | TakumiNode | string | number | boolean | null | undefined | TreeChild[];

const Scalar = Type.Union([Text, Type.Number(), Flag, Type.Null()]);
const Child = Type.Unsafe<TreeChild>(Type.Ref('Tree'));
const TagName = Type.String({ pattern: '^[A-Za-z][A-Za-z0-9:._-]*$', title: 'the name of a tag' });

const Style = define(
  'TreeStyle',
  'CSS properties in camel case. A number is in pixels, unless the property takes plain numbers.',
  Type.Union([Type.Record(Text, Scalar), Type.Null()]),
);

const shared = {
  style: optional(Style, 'Its CSS.'),
  tw: optional(Scalar, 'Tailwind classes.'),
  className: optional(Scalar, 'Its classes.'),
};

const Props = Type.Object(
  {
    ...shared,
    children: optional(Child, 'What it holds.'),
    dangerouslySetInnerHTML: optional(record({ __html: required(Text, 'The CSS.') }), 'Only for a style element.'),
  },
  { additionalProperties: Scalar },
);

const unread = optional(Type.Unknown(), "React's own, which has no effect.");

export const TreeElement = record({
  type: optional(TagName, 'An HTML or SVG tag. A fragment has none.'),
  props: optional(Type.Union([Props, Type.Null()]), 'Its style, children and attributes, by their names in React.'),
  key: unread,
  ref: unread,
  $$typeof: unread,
  _owner: unread,
  _store: unread,
});

const takumi = {
  ...shared,
  preset: optional(Style, 'CSS that lies beneath its style.'),
  tagName: optional(TagName, 'The tag that selectors see.'),
  id: optional(Text, 'Its id.'),
  lang: optional(Text, 'Its language.'),
  dir: optional(oneOf('ltr', 'rtl'), 'Its direction.'),
  attributes: optional(Type.Record(Text, Scalar), 'Its other attributes.'),
};

export const TAKUMI_NODES = {
  container: record({ type: tag('container'), children: optional(Child, 'What it holds.'), ...takumi }),
  text: record({ type: tag('text'), text: required(Text, 'The words.'), ...takumi }),
  image: record({
    type: tag('image'),
    src: required(Text, 'A data URI, the name of a side file, or the text of an SVG file.'),
    width: optional(Length, 'In pixels.'),
    height: optional(Length, 'In pixels.'),
    ...takumi,
  }),
};

/** It describes the tree to OpenAPI. `htmlOfTree` does the checking, since nearly any field is an attribute. */
export const Tree = define(
  'Tree',
  "An element as Satori takes it, one of Takumi's nodes, text, or a list of those. true, false and null draw nothing.",
  Type.Unsafe<TreeChild>(Type.Union([TreeElement, ...Object.values(TAKUMI_NODES), Type.Array(Child), Scalar])),
);
