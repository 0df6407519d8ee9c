// What Settings > Hosting shows.

export interface Hosting {
  version: string;
  publicUrl: string;
  /** Whether this relay itself runs in a codespace. */
  inCodespace: boolean;
  /** The repository whose workflows it can run, if it has one and a token. */
  repo: string | null;
  /** The codespace that it can wake and stop, if it has one and a token. */
  codespace: string | null;
}

export interface CodespaceStatus {
  name: string;
  /** GitHub's word, such as `Available` or `Shutdown`. */
  state: string;
  editorUrl: string;
  appUrl: string;
  lastUsedAt: string | null;
}

export interface WorkflowRun {
  id: number;
  workflow: string;
  title: string;
  branch: string | null;
  state: 'running' | 'succeeded' | 'failed' | 'cancelled' | 'skipped';
  url: string;
  at: string;
}

export interface BackupOutcome {
  ok: boolean;
  /** What was saved and where, or why nothing was. */
  summary: string;
  link: string | null;
}

export interface BackupStatus {
  repo: string | null;
  running: boolean;
  /** Null with no schedule. */
  nextAt: string | null;
  last: (BackupOutcome & { at: string }) | null;
  succeededAt: string | null;
}
