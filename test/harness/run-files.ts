import { pathToFileURL } from 'node:url'
import { runInTurn } from './run-in-turn.js'

// Runs the test files that the command line names.

await runInTurn(process.argv.slice(2), (file) => import(pathToFileURL(file).href))
