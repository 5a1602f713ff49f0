import { renderDiagram } from '../../../src/index.js';
import { casesOf } from '../support.js';

const uml = (text) => `@startuml\n${text}\n@enduml`;

export const CASES = {
  ...casesOf((source) => renderDiagram(source, { background: 'white' }), {
    'dot-shapes':
      'digraph { node [width=.5]; a [shape=box]; b [shape=diamond]; c [shape=cylinder]; d [shape=doublecircle]; a -> c; b -> d }',
    'dot-arrowheads':
      'digraph { node [shape=point]; a -> b [arrowhead=vee]; c -> d [arrowhead=odiamond]; e -> f [arrowhead=crow]; g -> h [dir=both, arrowtail=dot] }',
    'dot-edge-styles':
      'digraph { rankdir=LR; a -> b [style=dashed, label=dashed]; a -> b [style=bold, color=tomato]; a -> b [style=dotted] }',
    'dot-clusters':
      'digraph { rankdir=LR; subgraph cluster_a { label=Inside; style=filled; fillcolor=lightyellow; a; b } a -> c; b -> c }',
    'dot-record-ports': 'digraph { node [shape=record]; a [label="<l> left|{up|down}|<r> right"]; a:l -> b; a:r -> c }',
    'dot-html-label':
      'digraph { a [shape=plain, label=<<table cellspacing="0"><tr><td colspan="2" bgcolor="gold"><b>Head</b></td></tr><tr><td>one</td><td><i>two</i></td></tr></table>>] }',
    'dot-fills':
      'graph { a [style=filled, fillcolor="gold:tomato"]; b [style=wedged, fillcolor="gold:skyblue:pink"]; c [shape=box, style=striped, fillcolor="gold:skyblue"] }',
    'dot-circular-layout':
      'graph { layout=circo; mindist=.3; node [shape=circle, width=.3, fixedsize=true]; a -- b -- c -- d -- e -- a }',
    'dot-orthogonal-edges': 'digraph { splines=ortho; node [shape=box, height=.3]; a -> { b c d } }',
    'mermaid-flowchart': 'flowchart LR\n a([Go]) --> b{OK?}\n b -- yes --> c[(Keep)]\n b -. no .-> d[Drop]',
    'mermaid-subgraph': 'flowchart LR\n subgraph Inside\n a --> b\n end\n b ==> c\n style c fill:gold',
    'mermaid-sequence': 'sequenceDiagram\n A->>+B: Ask\n Note over B: Thinks\n B-->>-A: Answer',
    'mermaid-classes': 'classDiagram\n direction LR\n Shape <|-- Disc\n Shape : +area()\n Disc : -radius',
    'mermaid-states': 'stateDiagram-v2\n direction LR\n [*] --> Open\n Open --> Shut: push\n Shut --> [*]',
    'mermaid-entities': 'erDiagram\n direction LR\n SHOP ||--o{ ORDER : takes',
    'mermaid-git':
      'gitGraph\n commit id: "first"\n branch fix\n commit id: "mended"\n checkout main\n merge fix id: "merged"',
    'plantuml-sequence': uml('actor Ann\nAnn -> Shop : order\nShop --> Ann : receipt'),
    'plantuml-classes': uml('interface Shape\nclass Disc {\n-radius\n+area()\n}\nShape <|.. Disc'),
    'plantuml-activity': uml('start\nif (Dry?) then (yes)\n:Paint;\nelse (no)\n:Wait;\nendif\nstop'),
  }),
  'dark-theme': () => renderDiagram('digraph { rankdir=LR; a -> b [label=next] }', { theme: 'dark' }),
};
