/** Shows a value as text, or as the state of a form field. What someone is typing stays. */
export function paint(element: Element, value: unknown): void {
  const text =
    value === null || value === undefined ? '' : typeof value === 'object' ? JSON.stringify(value) : `${value}`
  const field = element as HTMLInputElement
  const tag = element.localName
  if (tag === 'select') {
    field.value = text
  } else if (tag !== 'input' && tag !== 'textarea') {
    if (element.textContent !== text) element.textContent = text
  } else if (field.type === 'checkbox' || field.type === 'radio') {
    const checked = field.type === 'radio' ? field.value === text : !!value
    if (field.defaultChecked !== checked) field.checked = field.defaultChecked = checked
  } else if (field.defaultValue !== text) {
    // The default is the record's value: an edit is what differs from it, and resetting the form returns to it.
    const typing = element.ownerDocument.activeElement === element && field.value !== field.defaultValue
    field.defaultValue = text
    if (!typing) field.value = text
  }
}
