export { socketAddress } from './address.js'
