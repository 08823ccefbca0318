export const usage = `Usage: phalcon-openapi COMMAND

  build                  After compiling: store the app's types beside the compiled code
    -p, --project PATH   The tsconfig, or its folder (default: the nearest tsconfig.json)
    --out-dir DIR        The compiled code (default: the tsconfig's outDir)
    --module FILE        For bundlers: write a module for the \`manifest\` option instead

  export MODULE          Print the OpenAPI document, without listening
    -o, --output FILE    Write it to FILE, as YAML if that ends in .yaml or .yml
    --format json|yaml   Choose the format
    --check              Write nothing, and fail if FILE differs
    --audience NAME      That audience's document, in place of the main one

  client MODULE          Print a typed client: one TypeScript file that imports nothing
    -o, --output FILE    Write it to FILE
    --check              Write nothing, and fail if FILE differs
    --audience NAME      The client of that audience's document

  routes MODULE          Print the verb, path, action and security of each route

  diff OLD NEW           Print what has changed, and fail if callers may break. Each is a document or a MODULE
    --accept FILE        The ids of the changes that are meant, one on each line
    --format FORMAT      text (the default), json or markdown
    --audience NAME      Take that audience's document from each MODULE

  -h, --help             Print this text
  -v, --version          Print the version

MODULE, TypeScript or JavaScript, default-exports a function that returns the Fastify app, or a plugin.
The exit code is 0 for success, 1 for a failure and 2 for a wrong command line.`
