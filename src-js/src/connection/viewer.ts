import type { Status } from './status.js'

/** The server's tag for a viewer who is not signed in. */
export const ANONYMOUS = 'anonymous'

/** Who made a write. Writes share an undecided one until the server's next answer tells who that was. */
export interface Author {
  tag: string | undefined
}

/**
 * Knows who the client is, by the opaque tag that the server gives each viewer. The connection keeps the viewer of
 * its handshake, while each request is made as whoever the browser is by then, so the two are tracked apart.
 */
export interface Viewer {
  /** The connection's viewer. It outlasts the connection, since it is the author of what is written offline. */
  tag?: string
  /** Whom the server took the latest connection or request for. It is empty once the session has ended. */
  caller?: string
  /** The server is of a release that names no viewer and does not mark its verdicts. */
  legacy?: boolean
  /** `connect()` was called, as it is after signing in, and the server has not answered yet. */
  inDoubt?: boolean
  undecided?: Author
  /** The author of a write that is made now. */
  author(): Author
  /** Makes the undecided author the last known viewer, so that whoever signs in later does not get their writes. */
  decide(inDoubt?: boolean): void
  /** Notes the viewer of a new connection, or with the empty string that the session has ended. */
  set(tag: string): void
  /** Call it as a request starts. The result takes the viewer that the answer names, unless that is outdated by then. */
  expect(): (tag: string) => void
}

export function createViewer(status: Status): Viewer {
  /** Counts the moments at which the browser may have become someone else. */
  let epoch = 0

  function learn(tag: string) {
    if (viewer.undecided) viewer.undecided.tag = tag
    viewer.caller = tag
    viewer.decide()
  }

  const viewer: Viewer = {
    author() {
      const tag = (viewer.tag !== ANONYMOUS && viewer.tag) || viewer.caller
      // Signing in does not end an anonymous connection, so the browser may be someone by now.
      if (tag && !viewer.inDoubt && !(tag === ANONYMOUS && status.state.status === 'connected')) return { tag }
      viewer.undecided ??= { tag }
      return viewer.undecided
    },
    decide(inDoubt) {
      if (viewer.undecided?.tag) viewer.undecided = undefined
      viewer.inDoubt = inDoubt
      if (inDoubt) epoch++
    },
    set(tag) {
      epoch++
      if (tag) viewer.tag = tag
      learn(tag)
    },
    expect() {
      const began = epoch
      return (tag) => began === epoch && learn(tag)
    },
  }
  status.onChange((state) => /^connect/.test(state.status) || viewer.decide())
  return viewer
}
