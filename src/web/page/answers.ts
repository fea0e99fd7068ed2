// What the core answers. The Rust files in the folder above write it.

export interface About {
  largestFile: number;
  /** The moment at which the committee chooses. Any other is a line of the input, or the end. */
  committee: number;
  crash: string;
  events: string;
  output: string;
}

export interface NewText {
  text: string;
  hasCrlf: boolean;
  /** What it seems to be. */
  holds: FileName | null;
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
  moment: number | null;
}

export interface Checked {
  summary: string;
  obstacle: string | null;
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
  pieces: { text: string; differs: boolean }[];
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
  working: string;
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

export interface Total {
  title: string;
  size: string;
  cost: string;
  isOverBudget: boolean;
  worth: string;
}

export interface Group {
  title: string;
  isDifference: boolean;
  isWrong: boolean;
  projects: List<Project>;
}

export interface Candidate {
  id: string;
  cost: number;
  sum: number;
  fits: boolean;
}

export interface Pick {
  number: number;
  money: number;
  rule: string;
  contenders: Candidate[];
  distances: List<{ to: string; working: string }>;
}

export interface Picks {
  starts: { id: string; diversity: number; isWinner: boolean; isFollowed: boolean }[];
  list: List<Pick>;
  verdict: string;
  firstLacking: Pick | null;
}

export interface Choice {
  isCommittee: boolean;
  situation: string;
  totals: Total[];
  groups: Group[];
  picks: Picks | null;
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
  choice: Choice | null;
}
