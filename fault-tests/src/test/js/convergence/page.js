import { isDeepStrictEqual } from 'node:util'
import { Browser } from '../support/browser.js'
import { freshRead, MODELS } from './fresh-read.js'
import { vaultsOf } from './ledger.js'
import { queries } from './queries.js'
import { Watch } from './watch.js'

/** One client of the ledger, with what it has asked for. */
export class Page {
  /** The teams whose accounts it autoloads. */
  feedTeams = []
  /** Whether the application has signed it out since `signInAgain`. */
  signedOut = false
  #vaultTeams = []
  #followed = new Set()
  #confirmed = new Set()
  #queries = []
  #catalog
  #random
  #checker
  #watch

  /**
   * `catalog` has the queries that the page chooses from. `tamper` stands for a faulty server: it gets each frame, and
   * gives those that arrive instead.
   */
  constructor({
    name,
    person,
    tenant = 'east',
    chooseNode,
    random,
    checker,
    catalog = queries,
    tamper = (text) => [text],
  }) {
    this.name = name
    this.person = person
    this.tenant = tenant
    this.#catalog = catalog
    this.#random = random
    this.#checker = checker
    this.#watch = new Watch(this, checker)
    const proxy = (text) => {
      const frames = tamper(text)
      for (const frame of frames) this.#watch.frame(frame)
      return frames
    }
    this.browser = new Browser(chooseNode, { person, tenant, proxy })
    this.#watch.start(this.browser)
    this.browser.client.connection.onChange(({ status, reason, message }) => {
      if (status !== 'disconnected' || !reason || reason === 'closed') return
      if (reason === 'remote') this.signedOut = true
      else checker.report('connection ended', this, `${reason} ${message}`)
    })
  }

  toString() {
    return `${this.name} (${this.person ?? 'anonymous'} of ${this.tenant})`
  }

  /** The teams whose vaults the server has agreed to follow. */
  get followedTeams() {
    return this.#vaultTeams.filter((team) => vaultsOf(team).every((id) => this.#confirmed.has(id)))
  }

  autoload(teams) {
    this.feedTeams = teams
    // A writer may sign the person out before the first answer. The feed then loads after `signInAgain`.
    const refused = (code) => {
      const { reason } = this.browser.client.connection.state
      if (code !== 'remote' || reason !== 'remote') this.#checker.report('refused', this, `feed: ${code}`)
    }
    const callbacks = { 'on:responseError': refused }
    this.browser.model('Account').autoload({ reload: true, where: { team_id_in: teams }, callbacks })
  }

  /** Asking for a hidden vault is refused, and ends the following of it. */
  followVaults(team) {
    if (!this.#vaultTeams.includes(team)) this.#vaultTeams.push(team)
    const Account = this.browser.model('Account')
    for (const id of vaultsOf(team).filter((id) => !this.#followed.has(id))) {
      this.#followed.add(id)
      this.#watch.named('Account', id)
      const vault = Account.all[id] ?? new Account({ id })
      const refused = (code) => {
        if (code !== 'forbidden') this.#checker.report('refused', this, `vault ${id}: ${code}`)
        this.#followed.delete(id)
        this.#confirmed.delete(id)
        vault.removeCallback('on:responseError', refused)
        vault.destroy()
      }
      vault.addCallback('on:responseError', refused)
      vault.addCallback('on:connect', () => this.#confirmed.add(id))
      vault.subscribe()
    }
  }

  openQuery(name = this.#random.pick(Object.keys(this.#catalog)), ...parameters) {
    const query = this.#catalog[name](this.#random, ...parameters)
    query.live = this.browser.model(query.model).query(query.options)
    query.live.onChange(() => this.#watch.query(query, query.live))
    this.#queries.push(query)
    return query.live
  }

  /** Grows every window. */
  scroll(count) {
    for (const query of this.#queries) this.#loadMore(query, count)
  }

  /** As a user who moves about: swaps a query for another, scrolls one, or asks for vaults again. */
  browse() {
    const random = this.#random
    const query = random.pick(this.#queries)
    if (this.#vaultTeams.length) this.followVaults(random.pick(this.#vaultTeams))
    if (!query) return
    if (query.options.limit && !query.live.loading && random.percent(30)) {
      this.#loadMore(query, random.pick([2, 2, 15]))
    } else {
      this.#queries.splice(this.#queries.indexOf(query), 1)
      query.live.close()
      this.openQuery()
    }
  }

  signInAgain() {
    if (this.signedOut) this.browser.client.connect()
    this.signedOut = false
  }

  /** Reads the database now, and gives a function that lists how the page differs from that. */
  async comparison(cluster) {
    const fresh = await freshRead(cluster, this, this.#queries)
    this.#checker.counts.comparisons += 1 + this.#queries.length
    return () => [...this.#queryDifferences(fresh), ...this.#storeDifferences(fresh)]
  }

  /** A refusal shows as the query's error, which the next comparison reports. */
  #loadMore(query, count) {
    query.options = { ...query.options, limit: query.options.limit + count }
    query.live.loadMore(count).catch(() => {})
  }

  *#queryDifferences({ answers }) {
    for (const [index, { live, model, options }] of this.#queries.entries()) {
      const shown = {
        ids: live.records.map((record) => record.id()),
        count: live.count,
        countIsExact: live.countIsExact,
      }
      const { held: _, ...right } = answers[index]
      const name = `${model} ${JSON.stringify(options)}`
      if (live.error || live.loading) yield `${name} is unanswered: ${live.error ?? 'loading'}`
      else if (!isDeepStrictEqual(shown, right)) yield `${name}: ${JSON.stringify([shown, right])}`
    }
  }

  *#storeDifferences({ records, answers }) {
    const due = new Set(answers.flatMap(({ held }) => held.map(([model, id]) => `${model} ${id}`)))
    for (const { id, team_id } of records.Account.values()) {
      if (this.#followed.has(id) || this.feedTeams.includes(team_id)) due.add(`Account ${id}`)
    }
    for (const model of Object.keys(MODELS)) {
      for (const record of Object.values(this.browser.model(model).all)) {
        const { attributes } = record
        const fresh = records[model].get(attributes.id)
        if (!isDeepStrictEqual({ ...attributes }, fresh)) yield `${model}: ${JSON.stringify([attributes, fresh])}`
        // A feed goes on following an account that has moved to another team.
        const fed = this.feedTeams.length > 0 && record.isSubscribed()
        if (!due.delete(`${model} ${attributes.id}`) && !fed) yield `nothing holds ${model} ${attributes.id}`
      }
    }
    for (const missing of due) yield `${missing} is missing`
  }
}
