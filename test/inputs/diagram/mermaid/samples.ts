/** A small diagram of each type. Each has the label "Kiln". */
export const SAMPLES = {
  agentflow: 'agentflow-beta\n flow f["Firing"]\n a["Kiln"] --> b["Cool"]\n end',
  architecture:
    'architecture-beta\n group g(cloud)[Studio]\n service a(server)[Kiln] in g\n service b(database)[Log] in g\n a:R --> L:b',
  block: 'block-beta\n columns 3\n a["Kiln"] space b(("Rack"))\n block:g:3\n c d\n end\n a -- "cool" --> b',
  c4: 'C4Context\n Person(p, "Potter")\n Enterprise_Boundary(b, "Studio") {\n System(k, "Kiln", "Fires pots")\n }\n System_Ext(g, "Grid")\n Rel(p, k, "Loads")\n Rel(k, g, "Draws")',
  c4beta: 'c4-beta\n person p "Potter"\n softwareSystem k "Kiln"\n p --> k : "Loads"',
  class:
    'classDiagram\n class Oven {\n <<interface>>\n +heat(int degrees)\n }\n Oven <|-- Kiln : is\n note for Kiln "Hot"',
  cynefin: 'cynefin-beta\n complex\n "Glaze"\n clear\n "Kiln"',
  er: 'erDiagram\n Kiln ||--o{ Firing : has\n Firing {\n int id PK\n date day\n int cone\n }',
  eventmodeling: 'eventmodeling\n tf 01 ui Kiln\n tf 02 cmd Fire\n tf 03 evt Fired\n tf 04 rmo Log',
  flowchart: 'flowchart LR\n subgraph Studio\n a[Kiln] --> b{Cool?}\n end\n b -- yes --> c([Shelf])\n b -.-> d[(Log)]',
  gantt:
    'gantt\n excludes weekends\n section Make\n Throw: done, 2024-03-01, 3d\n Dry: active, 4d\n section Fire\n Kiln: crit, 2d\n Glaze: 3d\n Sell: milestone, 0d',
  gitGraph:
    'gitGraph\n commit id: "Kiln"\n branch glaze\n commit tag: "v1"\n checkout main\n commit type: HIGHLIGHT\n merge glaze',
  ishikawa: 'ishikawa-beta\n  Cracks\n  Kiln\n    Too fast\n  Clay\n    Too wet',
  journey: 'journey\n section Make\n Throw: 5: Ann\n section Fire\n Kiln: 2: Ann, Bo',
  json: 'json\n {"name": "Kiln", "cones": [6, 10], "hot": true}',
  kanban: 'kanban\n  Todo\n    a[Kiln]@{ priority: "High" }\n  Done\n    b[Throw]',
  mindmap: 'mindmap\n  root((Pots))\n    Kiln\n      Gas\n    Clay\n    Glaze',
  packet: 'packet-beta\n 0-15: "Kiln"\n 16-31: "Cone"\n 32-63: "Time"',
  pie: 'pie title Costs\n "Kiln": 5\n "Clay": 3\n "Glaze": 2',
  quadrant:
    'quadrantChart\n x-axis Cheap --> Dear\n y-axis Slow --> Fast\n quadrant-1 Buy\n quadrant-3 Skip\n Kiln: [0.7, 0.8]',
  radar: 'radar-beta\n axis a["Kiln"], b["Clay"], c["Glaze"]\n curve x["Ann"]{3, 4, 5}\n curve y["Bo"]{5, 2, 3}',
  railroad: 'railroad-ebnf-beta\n firing = "Kiln", { cone }, [ "hold" ] ;',
  requirement:
    'requirementDiagram\n requirement hot {\n id: 1\n text: It is hot.\n }\n element Kiln {\n type: oven\n }\n Kiln - satisfies -> hot',
  sankey: '---\nconfig:\n  sankey:\n    showValues: false\n---\nsankey-beta\nGas,Kiln,8\nKiln,Pots,3\nKiln,Flue,5',
  sequence:
    'sequenceDiagram\n autonumber\n actor Potter\n Potter->>+Kiln: Fire\n loop Hourly\n Kiln-->>Potter: Heat\n end\n Note over Kiln: Hot\n Kiln->>-Potter: Done',
  state: 'stateDiagram-v2\n [*] --> Kiln: load\n state Kiln {\n Heating --> Cooling\n }\n Kiln --> [*]',
  swimlane: 'swimlane-beta LR\n subgraph Potter\n a[Load]\n end\n subgraph Kiln\n b[Fire]\n end\n a --> b',
  timeline: 'timeline\n section Make\n Monday: Throw: Trim\n section Fire\n Friday: Kiln',
  treemap: 'treemap-beta\n"Tools"\n  "Kiln": 8\n  "Wheel": 3\n"Stock"\n  "Clay": 4',
  treeView: 'treeView-beta\n  "Studio"\n    "Kiln"\n    "Wheel"',
  usecase: 'usecase-beta\n actor Potter\n Potter --> Kiln',
  venn: 'venn-beta\n set Kiln\n set Oven\n union Kiln,Oven["Heat"]',
  wardley: 'wardley-beta\n anchor Potter [0.9, 0.6]\n component Kiln [0.5, 0.4]\n Potter -> Kiln\n evolve Kiln 0.7',
  xychart: 'xychart-beta\n title "Kiln"\n x-axis [Mon, Tue, Wed]\n bar [3, 5, 4]\n line [2, 4, 5]',
  yaml: 'yaml\nname: Kiln\ncones:\n  - 6',
  zenuml: 'zenuml\n Potter->Kiln.fire() {\n if (hot) {\n return done\n }\n }',
};
