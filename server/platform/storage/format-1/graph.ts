export const graphTables = `
CREATE TABLE graph_cards (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, card TEXT NOT NULL);
`;
