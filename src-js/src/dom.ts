/** Importing this module adds the LiveDOM plugin to every client. */
import { liveDomOf } from './dom/live-dom.js'
import { plugins } from './model/declare.js'

plugins.LiveDOM = { applyToModel: (model, _, client) => liveDomOf(client).add(model) }
