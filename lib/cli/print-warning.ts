import { publicCode, type Warning, warningText } from '../diagnostics/warnings.js'

export function printWarning(warning: Warning): void {
  console.error(`Warning ${publicCode(warning)}: ${warningText(warning)}`)
}
