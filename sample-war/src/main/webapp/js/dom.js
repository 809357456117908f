/**
 * @template {string} S
 * @param {S} selector
 * @param {ParentNode} within
 */
export const $ = (selector, within = document) => /** @type {PageElement<S>} */ (within.querySelector(selector))

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {Partial<HTMLElement>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

/**
 * Drawn by CSS, because some fonts have no star.
 * @param {number | null | undefined} rating
 */
export function stars(rating) {
  if (rating == null) return ''
  const row = element('span', { className: 'stars', role: 'img', ariaLabel: `Rated ${rating} of 5` })
  row.style.setProperty('--rating', String(Math.max(0, Math.min(5, rating))))
  return row
}

/** @param {Element} target */
export function flash(target) {
  target.animate([{ backgroundColor: '#ffe9a8', offset: 0 }], { duration: 1400, easing: 'ease-in' })
}

let noticeTimer = 0

/** @param {Error} error */
export function showError(error) {
  Object.assign($('#notice'), { textContent: error.message, hidden: false })
  clearTimeout(noticeTimer)
  noticeTimer = setTimeout(() => {
    $('#notice').hidden = true
  }, 5000)
}

/**
 * Runs `action` in place of submitting, and shows its error in the form.
 * @param {HTMLFormElement} form
 * @param {(fields: Fields) => Promise<void>} action
 */
export function onSubmit(form, action) {
  form.addEventListener('submit', async (event) => {
    event.preventDefault()
    $('.error', form).textContent = ''
    try {
      await action(/** @type {Fields} */ (/** @type {unknown} */ (form.elements)))
    } catch (error) {
      $('.error', form).textContent = /** @type {Error} */ (error).message
    }
  })
}
