export const hostingTables = ``;
