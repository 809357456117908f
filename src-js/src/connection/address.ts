/** The socket's absolute address. `url` may be relative to `base`, and either may be HTTP or WebSocket. */
export function socketAddress(url: string, base?: string): string {
  return new URL(url, base).href.replace(/^http/, 'ws')
}

/** An HTTP route that lies beside the socket. */
export function routeAddress(socket: string, route: string): string {
  return new URL(route, socket.replace(/^ws/, 'http')).href
}
