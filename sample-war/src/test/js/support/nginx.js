import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { freePort, launch } from '../../../../launch/process.js'
import { eventually } from './eventually.js'
import { recipe } from './recipe.js'

/** The manual's nginx configuration, for a server on this port. */
export const nginxRecipe = (port) => recipe('connections.md', 'nginx').replace('127.0.0.1:8080', `127.0.0.1:${port}`)

function program() {
  // Debian keeps it in a folder that is not on the path of an ordinary user.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  const found = folders.map((folder) => join(folder, 'nginx')).find(existsSync)
  if (!found) throw new Error('These tests need nginx on the path. On Debian: apt-get install nginx-light')
  return found
}

/** Runs nginx on loopback with `locations` as its one server, until the test ends. Resolves to its port. */
export async function startNginx(test, locations) {
  const folder = mkdtempSync(join(tmpdir(), 'liverecord-nginx-'))
  const port = await freePort()
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`)
  const configuration = `
    daemon off; master_process off; pid nginx.pid; error_log stderr emerg;
    events {}
    http {
      access_log off; ${temporary.join(' ')}
      server {
        listen 127.0.0.1:${port};
        location ~ /blank\\.html$ { default_type text/html; return 200 '<script src="live-record/live-record.js"></script>'; }
        ${locations}
      }
    }`
  writeFileSync(join(folder, 'nginx.conf'), configuration)
  const { child, ended } = launch(program(), ['-p', folder, '-c', 'nginx.conf'], { stdio: 'inherit' })
  test.after(async () => {
    child.kill('SIGKILL')
    await ended
    rmSync(folder, { recursive: true })
  })
  await eventually(() => fetch(`http://127.0.0.1:${port}/blank.html`))
  return port
}
