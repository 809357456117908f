import { readFileSync } from 'node:fs'

/**
 * The code blocks of a Markdown page that follow a comment: `file: PATH` is a whole file, `in: PATH` a part of one, and
 * `run: NAME` a command.
 */
export function snippetsOf(page) {
  const marked = /<!-- (file|in|run): (\S+) -->\n```\w*\n(.*?)```/gs
  return [...readFileSync(page, 'utf8').matchAll(marked)].map(([, kind, name, text]) => ({ kind, name, text }))
}

export function holds(whole, part) {
  const squeezed = (text) => text.replace(/\s+/g, ' ').trim()
  return squeezed(whole).includes(squeezed(part))
}
