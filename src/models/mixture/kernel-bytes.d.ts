/** The WebAssembly of wasm/mixture.ts. scripts/build-wasm.js writes this module into dist/. */
export declare const KERNEL_BASE64: string;
