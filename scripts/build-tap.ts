import { execSync } from 'node:child_process'
import t from 'tap'

// tap arrives built with its TypeScript plugin, which package.json turns off. Building takes seconds, so it is done once.
if (t.pluginSignature.includes('@tapjs/typescript')) execSync('tap build', { stdio: 'inherit' })
