import { pathToFileURL } from 'node:url'

// Runs one entry file after another, each as if Node had been started with it. See hosted.ts.

const { exit } = process
let runs = 0

process.on('disconnect', () => exit())
process.on('message', async ({ cwd, file, args }) => {
  const outcome = { code: 0, stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    process[name].write = (text, done) => {
      outcome[name] += text
      if (typeof done === 'function') process.nextTick(done)
      return true
    }
  }
  process.chdir(cwd)
  process.argv = [process.execPath, file, ...args]
  process.exitCode = undefined
  const exited = new Promise((resolve) => (process.exit = resolve))
  try {
    // The command runs many times, and tells its end by `exit`. An app runs once, and exports its end or awaits it.
    const isCommand = file.includes('node_modules')
    const entry = await import(pathToFileURL(file).href + (isCommand ? `?${runs++}` : ''))
    outcome.code = isCommand ? await exited : (await entry.finished, process.exitCode ?? 0)
  } catch (error) {
    console.error(error)
    outcome.code = 1
  }
  for (const event of ['uncaughtException', 'beforeExit']) process.removeAllListeners(event)
  process.stdout.removeAllListeners('error')
  process.send(outcome)
})
