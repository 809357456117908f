import { startAccount } from './account.js'
import { startActivity } from './activity.js'
import { startBookDialog } from './book-dialog.js'
import { $ } from './dom.js'
import * as format from './format.js'
import { startShelf } from './shelf.js'
import { client } from './shop.js'

client.connection.subscribe((state) => {
  $('#connection').textContent = format.status(state)
  $('#connection').dataset.status = state.behind ? 'behind' : state.status
  $('#connection').title = state.message ?? ''
})
$('#offline').onchange = () => ($('#offline').checked ? client.disconnect() : client.connect())

// A browser keeps separate cookies for these two names of one machine, so the second window has a viewer of its own.
const otherName = { localhost: '127.0.0.1', '127.0.0.1': 'localhost' }[location.hostname]
if (otherName) $('#second-window').hostname = otherName
$('#second-window').onclick = (event) => {
  event.preventDefault()
  window.open($('#second-window').href, '_blank', 'noopener,width=760,height=900')
}

for (const button of document.querySelectorAll('[data-close]')) {
  button.addEventListener('click', () => button.closest('dialog')?.close())
}

startAccount()
startShelf()
startBookDialog()
startActivity()
