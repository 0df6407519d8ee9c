export const readingTables = `
CREATE TABLE note_edits (key TEXT PRIMARY KEY, applied_at TEXT NOT NULL);
`;
