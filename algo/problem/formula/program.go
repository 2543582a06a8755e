package formula

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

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
		default:
			r[in.to] = in.function.at(r[in.a], in.exponent)
		}
	}
	for i, from := range p.outputs {
		out[i] = r[from]
	}
}

// jet says that after a step of length t a quantity is value + t·slope + t²·rest, exactly.
type jet struct{ value, slope, rest float64 }

func (p *program) constantJets() []jet {
	jets := make([]jet, len(p.registers))
	for i, v := range p.registers {
		jets[i].value = v
	}
	return jets
}

// Difference implements [problem.Exact]. It carries a jet through each operation, so that no
// two values of f are ever subtracted.
func (f *Formula) Difference(x, grad, d []float64, t float64) (a, b float64) {
	r := f.jets
	for i, v := range x {
		r[i].value, r[i].slope = v, d[i]
	}
	for i := range f.value.code {
		in := &f.value.code[i]
		switch u, v, to := &r[in.a], &r[in.b], &r[in.to]; in.op {
		case opMul:
			to.value, to.slope = u.value*v.value, u.value*v.slope+u.slope*v.value
			to.rest = u.value*v.rest + u.rest*v.value + (u.slope+t*u.rest)*(v.slope+t*v.rest)
		case opAdd:
			to.value, to.slope, to.rest = u.value+v.value, u.slope+v.slope, u.rest+v.rest
		case opSub:
			to.value, to.slope, to.rest = u.value-v.value, u.slope-v.slope, u.rest-v.rest
		default:
			slope, _, scale := in.function.local(u.value, in.exponent)
			to.value, to.slope, to.rest = in.function.at(u.value, in.exponent), slope*u.slope, slope*u.rest
			if speed := u.slope + t*u.rest; speed != 0 {
				to.rest += speed * speed * in.function.remainder(u.value, in.exponent, t*speed, slope, scale)
			}
		}
	}
	return linalg.Dot(grad, d), r[f.value.outputs[0]].rest
}
