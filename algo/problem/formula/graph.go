package formula

import "math"

type opcode uint8

const (
	opScale  opcode = iota // a product with a constant; only in a program
	opSquare               // likewise, with itself
	opMul
	opAdd
	opSub
	opDiv
	opMax
	opWhen   // b where a ≥ 0, and 0 elsewhere
	opUnless // 0 where a ≥ 0, and b elsewhere
	opCall   // of a function of one variable
	opConstant
	opVariable
)

// apply performs an operation on two numbers.
func (op opcode) apply(a, b float64) float64 {
	switch {
	case op == opAdd:
		return a + b
	case op == opSub:
		return a - b
	case op == opMul:
		return a * b
	case op == opDiv:
		return a / b
	case op == opMax:
		return max(a, b)
	case math.IsNaN(a):
		return a
	case (a >= 0) == (op == opWhen):
		return b
	}
	return 0
}

// ref is the place of a node in its graph. A node comes after its operands.
type ref int32

type node struct {
	op       opcode
	function function
	a, b     ref
	// number is the bits of a constant or of the exponent of a power, or the index of a variable.
	number uint64
}

// graph holds expressions. Equal ones are stored once, and constants are folded.
type graph struct {
	nodes     []node
	known     map[node]ref
	zero, one ref
	// keepsRange stops the folding of constants whose product or quotient is beyond float64. It is set for
	// derivatives, where a later factor may bring the result back.
	keepsRange bool
}

func newGraph() *graph {
	g := &graph{known: map[node]ref{}}
	g.zero, g.one = g.constant(0), g.constant(1)
	return g
}

func (g *graph) intern(n node) ref {
	r, ok := g.known[n]
	if !ok {
		r, g.nodes = ref(len(g.nodes)), append(g.nodes, n)
		g.known[n] = r
	}
	return r
}

func (g *graph) constant(x float64) ref {
	if x == 0 {
		x = 0 // not −0
	}
	return g.intern(node{op: opConstant, number: math.Float64bits(x)})
}

func (g *graph) variable(i int) ref { return g.intern(node{op: opVariable, number: uint64(i)}) }

func (g *graph) valueOf(r ref) (x float64, constant bool) {
	return math.Float64frombits(g.nodes[r].number), g.nodes[r].op == opConstant
}

func (g *graph) binary(op opcode, a, b ref) ref {
	x, first := g.valueOf(a)
	y, second := g.valueOf(b)
	commutes := op == opAdd || op == opMul
	switch {
	case first && second && g.keepsRange && (op == opMul || op == opDiv) && x != 0 && y != 0 && !normal(op.apply(x, y)):
		return g.intern(node{op: op, a: a, b: b})
	case first && second:
		return g.constant(op.apply(x, y))
	case commutes && second:
		return g.binary(op, b, a) // a constant comes first
	case op == opAdd && a == g.zero, op == opMul && a == g.one:
		return b
	case op == opSub && b == g.zero, op == opMul && a == g.zero, op == opDiv && b == g.one, op == opMax && a == b:
		return a
	case op == opAdd && a == b:
		return g.scale(2, a)
	case op == opMul && first && g.nodes[b].op == opMul && g.nodes[g.nodes[b].a].op == opConstant:
		if inner, _ := g.valueOf(g.nodes[b].a); finite(x*inner) && math.Abs(x*inner) > 1e-300 {
			return g.scale(x*inner, g.nodes[b].b)
		}
	case commutes && !first && a > b:
		a, b = b, a
	}
	return g.intern(node{op: op, a: a, b: b})
}

func (g *graph) add(a, b ref) ref           { return g.binary(opAdd, a, b) }
func (g *graph) sub(a, b ref) ref           { return g.binary(opSub, a, b) }
func (g *graph) mul(a, b ref) ref           { return g.binary(opMul, a, b) }
func (g *graph) div(a, b ref) ref           { return g.binary(opDiv, a, b) }
func (g *graph) larger(a, b ref) ref        { return g.binary(opMax, a, b) }
func (g *graph) negate(a ref) ref           { return g.scale(-1, a) }
func (g *graph) scale(c float64, a ref) ref { return g.mul(g.constant(c), a) }

func (g *graph) call(f function, exponent float64, a ref) ref {
	if x, constant := g.valueOf(a); constant {
		return g.constant(f.at(x, exponent))
	}
	return g.intern(node{op: opCall, function: f, a: a, b: a, number: math.Float64bits(exponent)})
}

func (g *graph) raise(a ref, e float64) ref {
	switch _, constant := g.valueOf(a); {
	case e == 0:
		return g.one
	case e == 1:
		return a
	case !constant && e == math.Trunc(e) && e < 0 && e >= -16:
		return g.div(g.one, g.raise(a, -e))
	case !constant && e == math.Trunc(e) && e > 1 && e <= 16:
		half := math.Floor(e / 2)
		return g.mul(g.raise(a, half), g.raise(a, e-half))
	}
	return g.call(power, e, a)
}

func (g *graph) pow(a, b ref) ref {
	if e, constant := g.valueOf(b); constant {
		return g.raise(a, e)
	}
	if base, constant := g.valueOf(a); constant && base < 0 {
		return g.constant(math.NaN())
	}
	return g.call(exp, 0, g.mul(b, g.call(log, 0, a)))
}
