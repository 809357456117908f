/**
 * Properties that only the client's own code reads. The build shortens them, which the application's minifier cannot,
 * and the core would not fit its size budget otherwise. None may be public, on the wire or part of the platform.
 * The tests run against the built files, so a name that is listed wrongly fails them.
 */
const names = `
  accepted active addAll address adopt answered asking associate attach barrier base claimed commit confirmed declared
  detached drain dropped emit entry events everConfirmed fail failed feedModels fire following follows forgetIfUnused
  heard hold inQuery kept key landed lastSid learn leave listeners live local loose loosen lost matched mayHold monitor
  opened passed pending polling promise queue refresh refused reindex reject related relinked replied report reset
  review schedule seen sent server settle shown sid snapshot stale stamp stop store table tables touch views visible
  watchers writes wrote write open byId hooks sooner later`

export const internalNames = new RegExp(`^(${names.trim().split(/\s+/).join('|')})$`)
