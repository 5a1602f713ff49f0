declare module 'markdown-it-footnote' {
  export default function footnote(parser: import('markdown-it').MarkdownIt): void;
}

declare module 'markdown-it-emoji/lib/full.mjs' {
  export default function emoji(parser: import('markdown-it').MarkdownIt, options?: { shortcuts: object }): void;
}
