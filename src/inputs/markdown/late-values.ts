/** Puts a template's values in place of the words that stood for them while its Markdown was parsed. */
export interface LateValues {
  inText(text: string): string;
  inHtml(html: string): string;
  inFence(source: string, language: string): string;
}

declare module '../../base/context.js' {
  interface Context {
    lateValues?: LateValues;
  }
}

export const NO_VALUES: LateValues = { inText: (text) => text, inHtml: (html) => html, inFence: (source) => source };
