import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../../../launch/process.js'

/** The code block of a page of the manual that follows the comment `recipe: NAME`. */
export function recipe(page, name) {
  const text = readFileSync(join(root, 'docs', page), 'utf8')
  const [, code] = new RegExp(`<!-- recipe: ${name} -->\\n\`\`\`\\w*\\n(.*?)\`\`\``, 's').exec(text) ?? []
  if (!code) throw new Error(`docs/${page} has no recipe ${name}`)
  return code
}
