// The only module that uses the SQLite library. It adds cached statements, nested transactions and after-commit work.
import Sqlite from 'libsql';

/** Booleans and undefined are left out, since the library ends the process on a value that it cannot bind. */
export type SqlValue = string | number | bigint | Buffer | null;

export class Database {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();
  private depth = 0;
  private committed: (() => void)[] = [];
  private closed = false;

  constructor(readonly file: string) {
    this.sqlite = new Sqlite(file);
    this.sqlite.exec('PRAGMA busy_timeout = 5000; PRAGMA foreign_keys = ON');
  }

  private statement(sql: string, values: SqlValue[]): Sqlite.Statement {
    // The library's statements outlive their connection, and would go on writing after a shutdown.
    if (this.closed) throw new Error('The database is closed.');
    const bad = values.findIndex((value) => value !== null && !isBindable(value));
    if (bad >= 0) throw new TypeError(`Value ${bad + 1} (${typeof values[bad]}) cannot be bound in: ${sql}`);
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.sqlite.prepare(sql)));
    return statement;
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.statement(sql, values).run(values).changes;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.statement(sql, values).all(values) as Row[];
  }

  /** The first row. For a query that may match many, add a LIMIT. */
  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    const row = this.statement(sql, values).get(values) as (Row & { _metadata?: unknown }) | undefined;
    if (row) delete row._metadata;
    return row;
  }

  /** Runs several statements, with no values. */
  exec(sql: string): void {
    this.sqlite.exec(sql);
  }

  /** Commits all of `work` or none of it. `work` must not await. Inside another transaction this is a savepoint. */
  transaction<Result>(work: () => Result): Result {
    const outermost = this.depth === 0;
    const waiting = this.committed.length;
    this.exec(outermost ? 'BEGIN IMMEDIATE' : 'SAVEPOINT inner');
    this.depth++;
    let result: Result;
    try {
      result = work();
      this.exec(outermost ? 'COMMIT' : 'RELEASE inner');
    } catch (error) {
      this.committed.length = waiting;
      // A full disk has rolled the transaction back already.
      if (this.sqlite.inTransaction) this.exec(outermost ? 'ROLLBACK' : 'ROLLBACK TO inner; RELEASE inner');
      throw error;
    } finally {
      this.depth--;
    }
    if (outermost) for (const next of this.committed.splice(0)) next();
    return result;
  }

  /** Runs `next` once what has been written is committed, and never if it is rolled back. */
  afterCommit(next: () => void): void {
    if (this.depth === 0) next();
    else this.committed.push(next);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.statements.clear();
    this.sqlite.close();
  }
}

function isBindable(value: unknown): boolean {
  return ['string', 'number', 'bigint'].includes(typeof value) || Buffer.isBuffer(value);
}
