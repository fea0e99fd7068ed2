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
  notice: string;
}

export interface Decoded {
  file: NewText;
  /** What it seems to be. */
  holds: FileName | null;
  /** Whether it cannot be of the other kind. */
  isPlain: boolean;
}

export interface Fixed {
  file: NewText;
  /** An editor knows one line end, and the file may have two. */
  withItsLineEnds: string;
}

export type FileName = "events" | "output";

export interface Label {
  file: FileName;
  line: number;
  from: number;
  to: number;
  text: string;
}

/** What a click on a finding or a cause leads to. */
export interface Destination {
  labels: Label[];
  /** That of its picture, if it has one. */
  moment: number | null;
  /** The funder or the project that the picture marks. */
  subject: string | null;
  /** A finding's own lines. The script only hands them back. */
  position: object | null;
}

/** A line, or the gap before it where a place has no line of its own. */
export interface Spot {
  line: number;
  isGap: boolean;
}

export interface Located {
  spots: { output: Spot | null; right: Spot | null };
  comparison: Comparison;
}

export interface Finding extends Destination {
  kind: "error" | "warning" | "finding" | "note";
  code: string;
  message: string;
  help: string;
  explanation: string;
  silentEvents: { line: number; words: string }[];
}

export interface Checked {
  summary: string;
  obstacle: string | null;
  findings: Finding[];
}

export interface Judged {
  verdict: "identical" | "equivalent" | "wrong";
  gloss: string;
  /** Whether the findings go on from a set that the right output does not have. */
  hasOtherSets: boolean;
  findings: Finding[];
  notes: Finding[];
}

export interface Causes {
  causes: { code: string; message: string; rule: string; line: number | null; subject: string | null }[];
  notes: Finding[];
  /** Whether one cause gives the whole output. */
  isExplained: boolean;
}

export interface ComparedLine {
  line: number;
  pieces: { text: string; differs: boolean }[];
}

export interface Comparison {
  rows: { right: ComparedLine | null; printed: ComparedLine | null; spot: Spot | null }[];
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
  isMarked: boolean;
}

export interface Money {
  budget: number;
  left: number;
  projects: List<Project>;
}

export interface Funder {
  id: string;
  name: string;
  money: Money;
  isActing: boolean;
  isMarked: boolean;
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
  isYours: boolean;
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
  whyThisStart: string;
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
  state: { funders: List<Funder>; committee: Money | null; available: List<Project> };
  choice: Choice | null;
}
