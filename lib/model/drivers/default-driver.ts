import { sharedByCopies } from '../../copies/shared-by-copies.js'
import type { Warning } from '../../diagnostics/warnings.js'

/** What `useDatabase` found wrong with its driver. The plugin reads it here, without loading Drizzle. */
export const defaultDriver = sharedByCopies('defaultDriver', () => ({ warnings: [] as Warning[] }))
