// What the notebook's server sends, as internal/notebook and internal/notebook/desk write it.

interface Status {
  report: number;
  study: number;
  edits: number;
  ranked: number;
  working: boolean;
  done: number;
  total: number;
  mistaken: boolean;
  mistakes?: string[];
  missing: number;
  rescued: number;
}

interface Listed { code: string; doubt: number | null; grade: string; reason: string; edits: number; opened: boolean; withdrawn: boolean; name?: string }

type SignalName = "pulse" | "heart";

type EditAction = "exclude" | "add-beat" | "remove-beat" | "mark-normal" | "mark-ectopic";

interface Reviewed {
  durationS: number;
  stretches: { fromS: number; toS: number }[];
  methods: { name: string; title: string; signal: SignalName; beats: boolean }[];
  lanes: Lane[];
  edits: ShownEdit[];
  editable: boolean;
  problem?: string;
  names?: { cohort: string; about: string; conditions: string[] | null; notes: string[] | null };
}

interface Lane {
  signal: SignalName;
  title: string;
  method: string;
  wave: boolean;
  offsetS: number;
  failure?: string;
  beatsS: number[];
  flags: number[];
  spans: { from: number; to: number; label: string; edge: boolean; byHand: boolean }[] | null;
  /** For each of Reviewed.edits, the beat that it found. */
  editsS: (number | null)[];
}

interface NewEdit { action: EditAction; signal: SignalName | ""; fromS: number; toS: number; reason?: string }

interface ShownEdit extends Omit<NewEdit, "reason"> { id: string; reason: string | null; fault?: string }

interface EditStep { add?: NewEdit[]; remove?: string[]; restore?: string[]; reword?: Record<string, string> }

/** Samples, or with high, the least and greatest of each step. */
interface WavePart { startS: number; stepS: number; low: (number | null)[]; high?: (number | null)[] }

interface Measured {
  measures: Measure[];
  main: string[];
  bands: { label: string; low_hz: number; high_hz: number }[] | null;
  edited: MeasuredStretch[];
  unedited: MeasuredStretch[] | null;
}

interface MeasuredStretch { values: Record<string, number> | null; excluded?: string; warnings?: string[]; spectrum?: [number, number][] }
