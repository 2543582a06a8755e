// The answers of the engine. The Go types with the same names document the fields.

type Values = (number | null)[];
type Vector = [number, number];

interface Axis { label: string; scale?: "exponent"; min: number; max: number }
interface Series { label: string; kind: "line" | "theory" | "points" | "region"; color: number; x: Values; y: Values; low?: Values; high?: Values }
interface Figure { name: string; title: string; caption: string; x: Axis; y: Axis; series: Series[] }

interface Choice { name: string; description: string }
interface Control { name: string; label?: string; hint?: string; defaults: Record<string, string>; choices?: Choice[]; more?: boolean }
interface Try { label: string; query: string; text: string }
interface Scene { id: string; title: string; query: string; text: string; tries: Try[] }
interface Catalog { controls: Control[]; scenes: Scene[] }

interface Offer { command: string; figures: Figure[]; files: string[] }

interface State { x: Vector; descent: Vector; radius: number; walk: number; radius_text: string; measure_text: string; f_text: string }
interface Step { good: boolean; accepted: boolean; descent: Vector; step: Vector; text: string }
interface Landscape { x: number; y: number; half: number; lines: [number, number, number, number][] }
interface Check { verdict: string; text: string; from: number }
interface Illustration { figure: Figure; captions: string[] }
interface RunAnswer extends Offer {
  states: State[]; steps: Step[]; status: string; iterations: number; ending: string; measure: string; x0: number[];
  map: Landscape; checks: Check[]; waiting: boolean; won: boolean; picture?: Illustration;
}

interface ManyAnswer extends Offer {
  p: number; runs: number; ends: Record<string, number>; interval: { low: number; high: number }; text: string; paths: Series[];
}

/** A message from a worker; see wasm/main.go. */
type EngineReply = { type: string; body: BlobPart } | { error: string };

/** From Go's wasm_exec.js. */
declare class Go { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> }

// TypeScript 4 does not know this part of the browser.
interface DecompressionStream extends GenericTransformStream {}
declare var DecompressionStream: { prototype: DecompressionStream; new (format: "deflate" | "deflate-raw" | "gzip"): DecompressionStream };

/** Changes the settings and asks the engine again. A run is then shown from iteration `from`, if that is given. */
type Change = (changes: Record<string, string>, from?: number) => void;
