package formula

import "math"

// builtin is a function that a formula may name.
type builtin struct {
	arity int
	build func(g *graph, a, b ref) ref
}

func scaled(c float64, f function) builtin {
	return builtin{1, func(g *graph, a, _ ref) ref { return g.scale(c, g.call(f, 0, a)) }}
}

var builtins = map[string]builtin{
	"sin": scaled(1, sin), "cos": scaled(1, cos), "tan": scaled(1, tan), "asin": scaled(1, asin), "acos": scaled(1, acos), "atan": scaled(1, atan),
	"sinh": scaled(1, sinh), "cosh": scaled(1, cosh), "tanh": scaled(1, tanh), "exp": scaled(1, exp), "expm1": scaled(1, expm1),
	"log": scaled(1, log), "ln": scaled(1, log), "log1p": scaled(1, log1p), "log2": scaled(math.Log2E, log), "log10": scaled(math.Log10E, log),
	"sqrt":  {1, func(g *graph, a, _ ref) ref { return g.raise(a, 0.5) }},
	"abs":   {1, func(g *graph, a, _ ref) ref { return g.larger(a, g.negate(a)) }},
	"pow":   {2, (*graph).pow},
	"hypot": {2, func(g *graph, a, b ref) ref { return g.raise(g.add(g.mul(a, a), g.mul(b, b)), 0.5) }},
	"max":   {2, (*graph).larger},
	"min":   {2, func(g *graph, a, b ref) ref { return g.negate(g.larger(g.negate(a), g.negate(b))) }},
}
