/** The WebAssembly of ../kernel/. scripts/build-wasm.js writes this module into dist/. */
export declare const KERNEL_BASE64: string;
