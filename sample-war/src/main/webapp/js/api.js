/**
 * Calls the shop's own REST API. What a write changes comes back over the socket, as it does for everyone else.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 */
export async function api(method, path, body) {
  const response = await fetch(`api/${path}`, {
    method,
    headers: body && { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  })
  const answer = await response.json().catch(() => null)
  if (!response.ok) throw new Error(answer?.error?.message ?? `The server answered ${response.status}.`)
  return answer
}
