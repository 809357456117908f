export const $ = (selector, within = document) => within.querySelector(selector)

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

/** Drawn by CSS, because some fonts have no star. */
export function stars(rating) {
  const row = element('span', { className: 'stars', role: 'img', ariaLabel: `Rated ${rating} of 5` })
  row.style.setProperty('--rating', Math.max(0, Math.min(5, rating)))
  return rating == null ? '' : row
}

export function flash(target) {
  target.animate([{ backgroundColor: '#ffe9a8', offset: 0 }], { duration: 1400, easing: 'ease-in' })
}

let noticeTimer

export function showError(error) {
  Object.assign($('#notice'), { textContent: error.message, hidden: false })
  clearTimeout(noticeTimer)
  noticeTimer = setTimeout(() => {
    $('#notice').hidden = true
  }, 5000)
}

/** Runs `action` in place of submitting, and shows its error in the form. */
export function onSubmit(form, action) {
  form.addEventListener('submit', async (event) => {
    event.preventDefault()
    $('.error', form).textContent = ''
    try {
      await action(form.elements)
    } catch (error) {
      $('.error', form).textContent = error.message
    }
  })
}
