import { api } from './api.js'
import { $, onSubmit, showError } from './dom.js'
import { client } from './shop.js'

/** Who is signed in, if anyone. Fires `change`. */
export const account = Object.assign(new EventTarget(), { user: /** @type {Account | null} */ (null) })

async function refresh() {
  /** @type {Account | null} */
  const user = await api('GET', 'session')
  const changed = user?.name !== account.user?.name
  account.user = user
  $('#viewer').textContent = user ? `Signed in as ${user.name}` : 'Anonymous visitor'
  $('#sign-in').hidden = !!user
  $('#sign-out').hidden = $('#add').hidden = !user
  if (changed) account.dispatchEvent(new Event('change'))
}

/** A socket keeps the viewer of its handshake, so a new viewer needs a new socket. */
async function becomeCurrentUser() {
  if (!$('#offline').checked) client.connect()
  await refresh()
}

export function startAccount() {
  $('#sign-in').onclick = () => $('#sign-in-dialog').showModal()
  $('#sign-out').onclick = () => api('DELETE', 'session').then(becomeCurrentUser).catch(showError)
  onSubmit($('#sign-in-form'), async ({ name, password }) => {
    await api('POST', 'session', { name: name.value, password: password.value })
    $('#sign-in-dialog').close()
    await becomeCurrentUser()
  })
  client.connection.subscribe(({ status, reason }) => {
    // The session lapsed, or ended in another tab. Go on as whoever this browser now is.
    if (status === 'disconnected' && reason === 'unauthorized') becomeCurrentUser().catch(showError)
    // A restarted server has forgotten its sessions.
    if (status === 'connected') refresh().catch(showError)
  })
}
