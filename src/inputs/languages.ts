// The table of diagram and chart languages. Detection, Kroki's types, Markdown's fences, the media types in OpenAPI and
// the messages that say what is read all follow from it. The service's process reads it too, so nothing here is heavy.
import { isChart, isChartJs, isECharts, isVega } from './chart/detect.js';
import { isDot, isMermaid, isPlantUml } from './diagram/detect.js';
import { withMarks } from './diagram/plantuml/blocks.js';
import type { Sample } from './sample.js';

export interface Language {
  kind: 'diagram' | 'chart';
  mediaType: string;
  /** What a fenced block of Markdown calls it. */
  fences: string[];
  /** Its types under /kroki. */
  krokiTypes: string[];
  /** The bundled package that lays it out, whose version Kroki's health check gives. */
  library?: string;
  /** For OpenAPI, if it is not JSON. */
  example?: string;
  /** Whether a body is written in it. The first row that says so has it. */
  recognises(sample: Sample): boolean;
  /** Adds what a source may leave out where its language is named, so that it can be recognised. */
  completed?(source: string): string;
}

const ROWS = {
  Mermaid: {
    kind: 'diagram',
    mediaType: 'text/vnd.mermaid',
    fences: ['mermaid'],
    krokiTypes: ['mermaid'],
    library: 'mermaid',
    example: 'sequenceDiagram\n  Client->>API: GET /orders',
    recognises: isMermaid,
  },
  DOT: {
    kind: 'diagram',
    mediaType: 'text/vnd.graphviz',
    fences: ['dot', 'graphviz'],
    krokiTypes: ['graphviz', 'dot'],
    example: 'digraph { a -> b }',
    recognises: isDot,
  },
  PlantUML: {
    kind: 'diagram',
    mediaType: 'text/x-plantuml',
    fences: ['plantuml', 'puml', 'c4plantuml'],
    krokiTypes: ['plantuml', 'c4plantuml'],
    library: '@plantuml/core',
    example: '@startuml\nClient -> API: GET /orders\n@enduml',
    recognises: isPlantUml,
    completed: withMarks,
  },
  Vega: {
    kind: 'chart',
    mediaType: 'application/vnd.vega+json',
    fences: ['vega'],
    krokiTypes: ['vega'],
    library: 'vega',
    recognises: isVega,
  },
  'Vega-Lite': {
    kind: 'chart',
    mediaType: 'application/vnd.vegalite+json',
    fences: ['vega-lite', 'vegalite'],
    krokiTypes: ['vegalite'],
    library: 'vega-lite',
    recognises: isChart,
  },
  'Chart.js': {
    kind: 'chart',
    mediaType: 'application/vnd.chartjs+json',
    fences: ['chartjs', 'chart.js'],
    krokiTypes: [],
    recognises: isChartJs,
  },
  ECharts: {
    kind: 'chart',
    mediaType: 'application/vnd.echarts+json',
    fences: ['echarts'],
    krokiTypes: [],
    recognises: isECharts,
  },
} satisfies Record<string, Language>;

export type LanguageName = keyof typeof ROWS;
export const LANGUAGES: Record<LanguageName, Language> = ROWS;
const NAMES = Object.keys(LANGUAGES) as LanguageName[];

export const languagesOf = (kind: Language['kind']): LanguageName[] =>
  NAMES.filter((name) => LANGUAGES[name].kind === kind);

export const recognisedLanguage = (kind: Language['kind'], sample: Sample): LanguageName | undefined =>
  languagesOf(kind).find((name) => LANGUAGES[name].recognises(sample));

const byAlias = (column: 'fences' | 'krokiTypes'): ReadonlyMap<string, LanguageName> =>
  new Map(NAMES.flatMap((name) => LANGUAGES[name][column].map((alias) => [alias, name] as const)));
export const FENCE_LANGUAGES = byAlias('fences');
export const KROKI_LANGUAGES = byAlias('krokiTypes');

/** For a message: "Mermaid, DOT or a typed graph". */
export function listOfLanguages(kind: Language['kind'], ...others: string[]): string {
  const names = [...languagesOf(kind), ...others];
  return `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
}
