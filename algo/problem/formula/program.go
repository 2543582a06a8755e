package formula

import "math"

// instruction sets register to from registers a and b.
type instruction struct {
	op       opcode
	function function
	to, a, b int32
	exponent float64
}

// program computes some nodes of a graph. The first registers are the variables.
type program struct {
	code      []instruction
	registers []float64
	outputs   []int32
}

// compile keeps only what the outputs depend on.
func (g *graph) compile(n int, outputs ...ref) program {
	needed, register := make([]bool, len(g.nodes)), make([]int32, len(g.nodes))
	for _, r := range outputs {
		needed[r] = true
	}
	for r := len(g.nodes) - 1; r >= 0; r-- {
		if nd := g.nodes[r]; needed[r] && nd.op <= opCall {
			needed[nd.a], needed[nd.b] = true, true
		}
	}
	p := program{registers: make([]float64, n)}
	for r, nd := range g.nodes {
		if nd.op == opVariable {
			register[r] = int32(nd.number)
		} else if needed[r] {
			number := math.Float64frombits(nd.number)
			register[r], p.registers = int32(len(p.registers)), append(p.registers, number)
			if nd.op != opConstant {
				p.code = append(p.code, instruction{nd.op, nd.function, register[r], register[nd.a], register[nd.b], number})
			}
		}
	}
	for _, r := range outputs {
		p.outputs = append(p.outputs, register[r])
	}
	return p
}

func (p *program) run(out, x []float64) {
	r := p.registers
	for i, v := range x { //nolint:staticcheck // faster than copy for a few variables
		r[i] = v
	}
	for i := range p.code {
		switch in := &p.code[i]; in.op {
		case opMul:
			r[in.to] = r[in.a] * r[in.b]
		case opAdd:
			r[in.to] = r[in.a] + r[in.b]
		case opSub:
			r[in.to] = r[in.a] - r[in.b]
		case opCall:
			r[in.to] = in.function.at(r[in.a], in.exponent)
		default:
			r[in.to] = in.op.apply(r[in.a], r[in.b])
		}
	}
	for i, from := range p.outputs {
		out[i] = r[from]
	}
}
