package formula

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// This file knows how other languages spell a formula: what can be read, and what to write for the rest.

// headingPattern matches the start of a definition: @(x), lambda x:, f(x) = and the like.
var headingPattern = regexp.MustCompile(
	`^\s*(?:(?:[a-wA-W]\w*(?:\([\w\s,]*\))?\s*(?:=|<-)\s*)?(?:@\s*\([\w\s,]*\)|lambda\b[\w\s,]*:|function\s*\([\w\s,]*\))` +
		`|[a-wA-W]\w*(?:\([\w\s,]*\))?\s*=\s|[a-wA-W]\w*\([\w\s,]*\)\s*=|[fF]=|return\s)`)

// modules lists the prefixes that a function or a constant may have.
var modules = []string{"math", "np", "numpy", "jnp", "jax.numpy", "torch", "sp", "sympy"}

// otherNames maps the names of NumPy and C to ours.
var otherNames = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan",
	"fabs": "abs", "absolute": "abs", "power": "pow",
	"maximum": "max", "fmax": "max", "minimum": "min", "fmin": "min",
}

// unqualified returns our name for a function or a constant, and any other name without its module.
func unqualified(name string) string {
	if dot := strings.LastIndex(name, "."); dot >= 0 && slices.Contains(modules, name[:dot]) {
		name = name[dot+1:]
	}
	if ours, known := otherNames[name]; known {
		return ours
	}
	return name
}

// reducesArrays reports whether the name is np.max or its like, whose second argument is an axis.
func reducesArrays(name string) bool {
	module, function, qualified := strings.Cut(strings.TrimPrefix(name, "jax."), ".")
	hasArrays := slices.Contains([]string{"np", "numpy", "jnp", "torch"}, module)
	return qualified && hasArrays && (function == "max" || function == "min")
}

// rewrites says what to write for functions that a formula lacks. A key lists names, with spaces between.
var rewrites = map[string]string{
	"sum mean prod dot":      "there are no vectors; write out the terms, as in x1^2+x2^2",
	"norm":                   "there are no vectors; write sqrt(x1^2+x2^2)",
	"where if ifelse":        "a formula has no conditions; min and max choose between values",
	"sign heaviside":         "a formula has no jumps; write x*abs(x) for sign(x)*x^2, and max(x, 0) for a ramp",
	"floor ceil round mod":   "a formula has no jumps",
	"clip clamp":             "write min(max(x, low), high)",
	"relu":                   "write max(x, 0)",
	"expit sigmoid logistic": "write 1/(1+exp(-x))",
	"softplus":               "write log(1+exp(x))",
	"logaddexp logsumexp":    "write log(exp(x)+exp(y))",
	"square":                 "write x^2",
	"cbrt nthroot":           "write x^(1/3), for x ≥ 0",
	"exp2 pow2":              "write 2^x",
	"sec":                    "write 1/cos(x)",
	"csc":                    "write 1/sin(x)",
	"cot":                    "write 1/tan(x)",
	"sech":                   "write 1/cosh(x)",
	"sind cosd tand":         "angles are in radians; write sin(x*pi/180)",
	"atan2 arctan2":          "write 2*atan(y/(hypot(x, y)+x))",
	"asinh arcsinh":          "write log(x+sqrt(x^2+1))",
	"acosh arccosh":          "write log(x+sqrt(x^2-1))",
	"atanh arctanh":          "write log((1+x)/(1-x))/2",
	"inf nan eps":            "write a finite number",
}

// unknownMessage says what to write for a name that means nothing in an objective.
func unknownMessage(t token) string {
	name := t.text[strings.LastIndex(t.text, ".")+1:]
	for names, advice := range rewrites {
		if slices.Contains(strings.Fields(names), name) {
			return fmt.Sprintf("%.40s is unknown; %s", t.typed, advice)
		}
	}
	if len(t.text) <= 20 && strings.Trim(t.text, "xyz") == "" {
		return "an operator is missing; did you mean " + strings.Join(strings.Split(t.text, ""), "*") + "?"
	}
	name = unqualified(name[:min(len(name), 20)])
	known := append([]string{"x", "pi"}, slices.Sorted(maps.Keys(builtins))...)
	nearest := slices.MinFunc(known, func(a, b string) int {
		return levenshtein.ComputeDistance(a, name) - levenshtein.ComputeDistance(b, name)
	})
	return fmt.Sprintf("%.40s is unknown; did you mean %s? The variables are %s or %s",
		t.typed, nearest, lettered, numbered)
}

// hints says what to write in place of symbols from other notations. A key lists symbols, with spaces between.
var hints = map[string]string{
	"%":           "there is no remainder, percentage or comment; write 50% as 0.5",
	"//":          "there is no division of whole numbers; write /",
	"< > = ≤ ≥ ≠": "a formula is one value, with no comparison or equation; min and max choose between values",
	"\" `":        "a formula has no strings",
	"'":           "a formula has no strings and no vectors; write x'*x as x1^2+x2^2",
	"@ :":         "there are no vectors; write out the terms, as in x1^2+x2^2",
	"[ ] { }":     "group with ( and ), and number the variables x1, x2, …",
	"|":           "write |x| as abs(x)",
	"; #":         "give one expression, with nothing after it",
	")":           "a value or a ( is missing before it",
}

// strayMessage describes a symbol that has no place where it stands.
func strayMessage(symbol string) string {
	for symbols, hint := range hints {
		if slices.Contains(strings.Fields(symbols), symbol) {
			return fmt.Sprintf("%q is not expected here: %s", symbol, hint)
		}
	}
	return fmt.Sprintf("%q is not expected here; the operators are + - * / and ^", symbol)
}
