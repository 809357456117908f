import type { Http, HttpFailure } from '../connection/http.js'
import type { Viewer } from '../connection/viewer.js'
import type { Reply, Write } from './write.js'

/** Neither is set if the server applied nothing because the caller is not the author. */
export interface Answer {
  reply?: Reply
  /** It has a `verdict` only if it is the library's last word. */
  failure?: HttpFailure
}

/** Makes one request for a write, and tells the library's verdict from any other answer. */
export async function deliver(http: Http, viewer: Viewer, write: Write, signal: AbortSignal): Promise<Answer> {
  const { method, entry, body, author, patience } = write
  const answeredAs = viewer.expect()
  const undecided = author === viewer.undecided
  // While it is not known who the author is, the request is sure to be turned away, with the caller's tag.
  const claimed = undecided && viewer.inDoubt ? undefined : author.tag
  // From here on it may be applied under that tag, so only the answer to this request may change its author.
  if (claimed) write.author = { tag: claimed }
  // The id is a parameter, since servers refuse an escaped slash in a path and browsers resolve an id of "..".
  const route = `records/${entry.table.name}${method === 'POST' ? '' : `?id=${encodeURIComponent(entry.id)}`}`
  try {
    const reply = await http.authorized<Reply>(method, route, {
      body: method === 'DELETE' ? undefined : body,
      headers: {
        'Idempotency-Key': write.key,
        ...(!viewer.legacy && { 'LiveRecord-Author': claimed ?? 'unknown' }),
      },
      signal,
      patience,
    })
    if (reply.record === undefined) throw new Error('no record in the answer')
    if (claimed) answeredAs(claimed)
    return { reply }
  } catch (error) {
    const failure: HttpFailure = Object(error)
    const caller = failure.body?.viewer
    if (caller && caller !== claimed) {
      if (undecided && claimed) write.author = { tag: caller }
      answeredAs(caller)
      return {}
    }
    // A server of the first release marks nothing, so there the form of the answer has to do.
    if (viewer.legacy && failure.body && /400|403|404|409|413|422/.test(`${failure.status}`))
      failure.verdict = 'refused'
    viewer.decide()
    return { failure }
  }
}
