package formula

import "math"

// instruction sets to from a and b, which are registers: their numbers, or pointers to them.
type instruction[Register int32 | *float64 | *jet] struct {
	op       opcode
	function function
	to, a, b Register
	exponent float64
}

// program computes some nodes of a graph. It never changes, so clones share it. The first
// registers are the variables.
type program struct {
	variables int
	code      []instruction[int32]
	constants []float64 // the first content of each register
	outputs   []int32
}

// compile keeps only what the outputs depend on.
func (g *graph) compile(n int, outputs ...ref) *program {
	needed, register := make([]bool, len(g.nodes)), make([]int32, len(g.nodes))
	for _, r := range outputs {
		needed[r] = true
	}
	for r := len(g.nodes) - 1; r >= 0; r-- {
		if nd := g.nodes[r]; needed[r] && nd.op <= opCall {
			needed[nd.a], needed[nd.b] = true, true
		}
	}
	p := &program{variables: n, constants: make([]float64, n)}
	for r, nd := range g.nodes {
		if nd.op == opVariable {
			register[r] = int32(nd.number)
		} else if needed[r] {
			number := math.Float64frombits(nd.number)
			register[r], p.constants = int32(len(p.constants)), append(p.constants, number)
			if nd.op != opConstant {
				p.code = append(p.code, instruction[int32]{g.refine(nd), nd.function, register[r], register[nd.a], register[nd.b], number})
			}
		}
	}
	for _, r := range outputs {
		p.outputs = append(p.outputs, register[r])
	}
	return p
}

// refine picks out the products whose differences are cheap.
func (g *graph) refine(nd node) opcode {
	switch _, constant := g.valueOf(nd.a); {
	case nd.op == opMul && constant:
		return opScale
	case nd.op == opMul && nd.a == nd.b:
		return opSquare
	}
	return nd.op
}

// link points the code at registers, which spares each operation three checks of an index.
func link[Register *float64 | *jet](p *program, register func(i int32) Register) []instruction[Register] {
	code := make([]instruction[Register], len(p.code))
	for i, in := range p.code {
		code[i] = instruction[Register]{in.op, in.function, register(in.to), register(in.a), register(in.b), in.exponent}
	}
	return code
}

// padding keeps the registers of two goroutines off one cache line.
const padding = 16

// machine is a program with registers of its own.
type machine struct {
	*program
	linked    []instruction[*float64]
	registers []float64
	nearby    []series // the registers of [machine.limit]
}

func newMachine(p *program) machine {
	r := make([]float64, len(p.constants)+padding)
	copy(r, p.constants)
	return machine{program: p, linked: link(p, func(i int32) *float64 { return &r[i] }), registers: r}
}

// run stores the outputs at x, and reports whether float64 sufficed. It does not if a derivative meets
// a tie, or if some part is singular or near the end of the range. out then holds nothing of use.
func (m *machine) run(out, x []float64) (ok bool) {
	r, code := m.registers, m.linked
	for i, v := range x { //nolint:staticcheck // faster than copy for a few variables
		r[i] = v
	}
	for len(code) > 0 {
		if code = arithmetic(code); len(code) == 0 {
			break
		}
		in := &code[0]
		switch a, b := *in.a, *in.b; in.op {
		case opCall:
			*in.to = in.function.at(a, in.exponent)
			ok = in.function.safe(a, *in.to)
		case opDiv:
			*in.to = a / b
			ok = safeQuotient(b, *in.to)
		default:
			*in.to = in.op.apply(a, b)
			ok = in.op == opMax || a != 0
		}
		if !ok {
			return false
		}
		code = code[1:]
	}
	sum := 0.0
	for i, from := range m.outputs {
		out[i] = r[from]
		sum += r[from]
	}
	return finite(sum)
}

// arithmetic runs code up to the first instruction that needs a call, and returns what is left.
// A loop without calls keeps its state in the processor's registers.
func arithmetic(code []instruction[*float64]) []instruction[*float64] {
	for i := range code {
		switch in := &code[i]; {
		case in.op <= opMul:
			*in.to = *in.a * *in.b
		case in.op == opAdd:
			*in.to = *in.a + *in.b
		case in.op == opSub:
			*in.to = *in.a - *in.b
		default:
			return code[i:]
		}
	}
	return nil
}
