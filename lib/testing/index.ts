export { bindController, type ControllerBinding } from './bind-controller.js'
export { fetchOf } from './fetch-of.js'
