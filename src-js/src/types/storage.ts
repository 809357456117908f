import type { Id, Untyped } from './schema.js'

/** Text by key, which all tabs share. `createStorage` builds everything else on it. */
export interface StorageBackend {
  /** All entries whose key starts with `prefix`, as of one moment. */
  read(prefix: string): Promise<Record<string, string>>
  /** Makes all of the change or none. Resolves to false if `expect` did not hold, and rejects on any failure. */
  write(change: StorageChange): Promise<boolean>
}

export interface StorageChange {
  /** The change is made only if this key has this value, where `undefined` means no entry. */
  expect?: { key: string; value: string | undefined }
  /** Prefixes, whose entries are removed first. The empty one stands for all. */
  erase: string[]
  put: Record<string, string>
}

export interface StorageOptions {
  /** How many characters of JSON to keep. The queries that were used longest ago go first. Defaults to 20 million. */
  maxSize?: number
}

export interface IndexedDbOptions extends StorageOptions {
  /** The database. Defaults to `liverecord`. Give each application on an origin, and each client on a page, its own. */
  name?: string
}

/** An `insert`, `save` or `remove` that an earlier page made. */
export interface InheritedWrite {
  readonly action: 'insert' | 'save' | 'remove'
  readonly model: string
  /** For an insert, usually a temporary one. */
  readonly id: Id
  readonly attributes: Untyped
}
