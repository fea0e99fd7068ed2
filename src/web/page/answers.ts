// What the core answers. The Rust files in the folder above write it.

export interface About {
  largestFile: number;
  crash: string;
  events: string;
  output: string;
}

export interface NewText {
  text: string;
  notice: string;
}

export type FileName = "events" | "output";

export interface Label {
  file: FileName;
  line: number;
  from: number;
  to: number;
  text: string;
}

export interface Finding {
  kind: "error" | "warning" | "finding" | "note";
  code: string;
  message: string;
  help: string;
  explanation: string;
  labels: Label[];
}

export interface Checked {
  summary: string;
  findings: Finding[];
}

export interface Judged {
  verdict: "identical" | "equivalent" | "wrong";
  gloss: string;
  findings: Finding[];
  notes: Finding[];
}

export interface Causes {
  causes: { code: string; message: string; rule: string }[];
  notes: Finding[];
}

export interface ComparedLine {
  line: number;
  pieces: [text: string, differs: boolean][];
}

export interface Comparison {
  rows: { right: ComparedLine | null; printed: ComparedLine | null }[];
  isPart: boolean;
}

export interface List<Item> {
  shown: Item[];
  rest: number;
}

export interface Project {
  id: string;
  name: string;
  cost: number | null;
  figure: number | null;
  remark: string;
}

export interface Funder {
  id: string;
  name: string;
  budget: number;
  left: number;
  projects: List<Project>;
  isActing: boolean;
}

export interface ProjectSet {
  title: string;
  figure: string | null;
  projects: List<Project>;
  total: string;
}

export interface Choice {
  isCommittee: boolean;
  title: string;
  sets: ProjectSet[];
  remarks: string[];
}

export interface Picture {
  line: number | null;
  previous: number | null;
  next: number | null;
  title: string;
  story: string | null;
  funders: List<Funder>;
  available: List<Project>;
  choices: Choice[];
}
