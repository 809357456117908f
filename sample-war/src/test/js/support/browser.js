import { chromium } from 'playwright-core'

/** Starts the Chromium that npm installed, which is for Linux on x64, or the one that CHROMIUM names. */
export async function startBrowser() {
  const executablePath = process.env.CHROMIUM ?? (await packagedChromium())
  // A browser trusts loopback as it does https, so a test of plain http needs another name for it.
  const names = '--host-resolver-rules=MAP shop.test 127.0.0.1'
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--no-proxy-server', names] })
}

async function packagedChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('Set CHROMIUM to the path of Chrome or Chromium. The packaged one runs only on Linux x64.')
  }
  // Under this setting the package also unpacks the system libraries that Chromium needs and a bare machine lacks.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x'
  return (await import('@sparticuz/chromium')).default.executablePath()
}
