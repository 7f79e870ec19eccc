// What passes between the build, the page, the worker and kernel/session.py.

/** Written into each page by extension/cells.py. */
export interface PageData {
  page: string;
  /** The address of the book's top folder, from this page. */
  root: string;
  /** The address of the page that gives the other ways to run the code, if the book has it. */
  help: string | null;
  /** The script that holds this page's notebook, if it has one. */
  notebook: string | null;
  cells: CellData[];
  /** Every page's exercises, on the page that lists them. */
  chapters?: { title: string; address: string; exercises: string[] }[];
  live: Live;
}

export interface Live {
  folder: string;
  files: Record<string, string>;
  sizes: Record<string, number>;
  /** For each package that is fetched when first imported, its pack. */
  packs: Record<string, string>;
}

export interface CellData {
  /** What the reader's work on it is stored under. */
  key: string;
  /** Its place among all the cells of the notebook. */
  index: number;
  exercise?: string;
  /** The code of a cell that the page does not show. */
  hidden?: string;
  /** Why it cannot run in the page. */
  obstacle?: string;
  takesFile?: boolean;
}

export interface Verdict {
  status: "passed" | "failed" | "not attempted";
  what: string;
  hint: string;
}

/** A cell as Python is given it. `original` is there if the reader has changed it. */
export interface Code {
  label: string;
  source: string;
  original?: string;
  exercise?: boolean;
  /** It came from a link or a file, and the reader has not run it. */
  foreign?: boolean;
}

/** Gzipped bytes. Not a Blob: from file://, WebKit's workers cannot read the page's. */
export type Pack = ArrayBuffer;

export type WidgetState = Record<string, unknown>;

export type Request =
  | { type: "start"; python: Pack; packs: Pack[]; later: Live["packs"] }
  | { type: "pack"; pack: string; content: Pack }
  | { type: "file"; name: string; content: ArrayBuffer }
  | { type: "run"; cells: Code[] }
  | { type: "widget"; id: number; content: unknown; state: WidgetState };

/** The reader's code can forge any of these, so none is trusted to be markup or a script. */
export type Output =
  | { type: "stream"; name: string; text: string }
  | { type: "value"; text: string }
  | { type: "html"; html: string; text: string }
  | { type: "figure"; png: string }
  | ({ type: "verdict"; id: string } & Verdict)
  | { type: "player"; id: number; view: string; state: WidgetState }
  | { type: "saved"; name: string; content: Uint8Array<ArrayBuffer> };

export type Event =
  | Output
  | { type: "plan"; cells: number[] }
  | { type: "begin"; cell: number; whole: boolean }
  | { type: "update"; id: number; state: WidgetState };

export type Ending =
  | { status: "ok" | "memory" }
  | { status: "stopped"; restarted?: boolean }
  | { status: "error"; text: string; cell?: number }
  | { status: "lacks"; pack: string }
  | { status: "unread"; cell: number }
  | { status: "crashed" | "unloaded"; text: string };

export type Reply = Event | ({ type: "end" } & Ending);
