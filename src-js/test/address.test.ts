import { expect, test } from 'vitest'
import { routeAddress, socketAddress } from '../src/connection/address.js'

test('the socket lies beside the script, and keeps its security', () => {
  expect(socketAddress('cable', 'https://shop.test/app/live-record/live-record.js?v=2')).toBe(
    'wss://shop.test/app/live-record/cable',
  )
})

test('HTTP routes lie beside the socket', () => {
  expect(routeAddress('ws://shop.test:8080/app/live-record/cable', 'records/Book')).toBe(
    'http://shop.test:8080/app/live-record/records/Book',
  )
})
