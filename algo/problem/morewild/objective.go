package morewild

import (
	"sync"

	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

// objective lends each call a copy of a formula, whose scratch space must not be shared.
type objective struct {
	n      int
	copies sync.Pool
	value  func(x []float64) float64 // if set, it replaces the formula's value
}

func newObjective(f *formula.Formula) *objective {
	o := &objective{n: f.Dim()}
	o.copies.New = func() any { return f.Clone() }
	return o
}

func (o *objective) borrow() *formula.Formula { return o.copies.Get().(*formula.Formula) }

func (o *objective) Dim() int { return o.n }

func (o *objective) Value(x []float64) float64 {
	if o.value != nil {
		return o.value(x)
	}
	f := o.borrow()
	defer o.copies.Put(f)
	return f.Value(x)
}

func (o *objective) Gradient(g, x []float64) {
	f := o.borrow()
	defer o.copies.Put(f)
	f.Gradient(g, x)
}

func (o *objective) Hessian(h, x []float64) {
	f := o.borrow()
	defer o.copies.Put(f)
	f.Hessian(h, x)
}

func (o *objective) Difference(x, grad, d []float64, t float64) (a, b float64) {
	f := o.borrow()
	defer o.copies.Put(f)
	return f.Difference(x, grad, d, t)
}
