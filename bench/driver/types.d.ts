type ServerName = 'payara' | 'wildfly'
type Database = Awaited<ReturnType<typeof import('./database.js').startDatabase>>
type JdbcAddress = { url: string; user: string; password: string }

type Socket = import('./lean-socket.js').LeanSocket

/** With `records` a socket follows the first so many books; with `authors` theirs; with neither, the first book. */
type Interest = { viewer?: string; records?: number; authors?: string[] }

/** Resolves when the socket is subscribed. */
type Dialer = (base: string, interest: Interest) => Promise<Socket>

interface Contender {
  url: string
  pid: number
  socket(interest: Interest): Promise<Socket>
  stop(): Promise<void>
  /** Only on a JVM. */
  collectGarbage?(): Promise<void>
  /** Only on an application server. */
  start?(): Promise<void>
}

type Plan = { warmUp: number; seconds: number; writers?: number; perSecond?: number }
type Runs = { warmUps: number; repeats: number }
type Figures = Record<string, number>
type Setting = { plan: Plan; database: Database; isLive: boolean; startAnother: () => Promise<Contender> }
type Workload = (contender: Contender, setting: Setting) => Promise<Figures>

/** One contender's figures, by workload. */
type Results = Record<string, Figures>

type ServerNode = Awaited<ReturnType<typeof import('./contenders.js').startOnServer>>

/** The tracker application on one server, with its own copy of the database. */
interface Tracker {
  node: ServerNode
  sql: Database['sql']
  /** Divides the numbers of rows and of members. */
  scale: number
  /** Warm-ups and windows last a multiple of this. */
  seconds: number
  /** Starts a second server on the same database, with these system properties. */
  startAnother(settings: Record<string, unknown>): Promise<ServerNode>
}

type TrackerWorkload = (tracker: Tracker) => Promise<Figures>
type Membership = { id: number; project: number; person: string }

/** In the page of the browser workload. */
declare var spent: number
declare const LiveRecord: import('../../src-js/dist/index.js').Client
