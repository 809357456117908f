/** The elements that someone has typed in, and not left since. */
const drafts = new WeakSet<Element>()
/** The record's value as each element was last told it. */
const painted = new WeakMap<Element, string>()

const hasFocus = (element: Element) => element.ownerDocument.activeElement === element
const isField = (element: Element) => /^(input|textarea)$/.test(element.localName)

/** Shows a value as text, or as the state of a form field. What someone is typing stays, unless `force` is set. */
export function paint(element: Element, value: unknown, force = false): void {
  const text =
    value === null || value === undefined ? '' : typeof value === 'object' ? JSON.stringify(value) : `${value}`
  const field = element as HTMLInputElement
  const unchanged = painted.get(element) === text
  painted.set(element, text)
  if (force || !hasFocus(element)) drafts.delete(element)
  if (element.localName === 'select') {
    if (force || !unchanged || !hasFocus(element)) field.value = text
  } else if (!isField(element)) {
    if (!drafts.has(element) && element.textContent !== text) element.textContent = text
  } else if (field.type === 'checkbox' || field.type === 'radio') {
    const checked = field.type === 'radio' ? field.value === text : !!value
    if (force || field.defaultChecked !== checked) field.checked = field.defaultChecked = checked
  } else if (!force && hasFocus(field) && (drafts.has(field) || field.value !== field.defaultValue)) {
    drafts.add(field)
    // Chrome rewrites a number such as "1." when the default changes, so there it waits until the person leaves.
    if (field.type !== 'number') field.defaultValue = text
  } else if (force || field.defaultValue !== text) {
    // The default is the record's value: an edit is what differs from it, and resetting the form returns to it.
    field.value = field.defaultValue = text
  }
}

/** Whether the record's value is the typed one in the server's spelling, as "12.00" is for "12". */
const isSaved = (typed: string, stored: string) =>
  typed.trim() === stored.trim() || (!!typed.trim() && !!stored && +typed === +stored)

/** An edit that was saved gives way to the record's value. One that was not stays, for a form's own save button. */
function leave(element: Element): void {
  if (!drafts.delete(element)) return
  const text = painted.get(element) ?? ''
  const field = element as HTMLInputElement
  if (isField(element)) {
    field.defaultValue = text
    if (isSaved(field.value, text)) field.value = text
  } else if (isSaved(element.textContent ?? '', text)) {
    element.textContent = text
  }
}

/** Notices when someone starts and stops typing in a bound element. Returns a function that stops it. */
export function watchTyping(document: Document): () => void {
  const listeners: Record<string, (event: Event) => void> = {
    input({ target }) {
      const element = target as HTMLInputElement
      const takesText = element.localName !== 'select' && !/^(checkbox|radio)$/.test(element.type)
      if (painted.has(element) && takesText) drafts.add(element)
    },
    // Switching to another window fires this too, but the field keeps the page's focus.
    focusout: ({ target }) => (hasFocus(target as Element) && !document.hasFocus()) || leave(target as Element),
    reset({ target }) {
      for (const element of (target as HTMLFormElement).elements) leave(element)
    },
  }
  // They capture, so that they run before a listener of the page's that saves the field.
  for (const [type, listener] of Object.entries(listeners)) document.addEventListener(type, listener, true)
  return () => {
    for (const [type, listener] of Object.entries(listeners)) document.removeEventListener(type, listener, true)
  }
}
