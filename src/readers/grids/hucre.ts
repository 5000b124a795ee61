// Imported by name here, so that a bundler leaves out the library's writers and other readers.
export { fromHtml, readOds, readXls } from 'hucre';
