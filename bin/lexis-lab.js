#!/usr/bin/env node
// A forecast starts from the bundle, which loads much faster, unless its stack is to be shown.
const isBundled = process.argv[2] === 'forecast' && !process.env.LEXIS_LAB_DEBUG;
const { main } = await import(isBundled ? '../dist/command/main.mjs' : '../dist/cli/main.js');

await main(process.argv);
