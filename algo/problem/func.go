package problem

// Func returns the objective in n variables whose values f gives. It has no derivatives, so
// it serves sampled models and the practical method.
func Func(n int, f func(x []float64) float64) Function { return &plain{n, f} }

type plain struct {
	n int
	f func(x []float64) float64
}

func (p *plain) Dim() int                  { return p.n }
func (p *plain) Value(x []float64) float64 { return p.f(x) }
