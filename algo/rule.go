package algo

import (
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Trial is all that the method knows about a step when it judges it.
type Trial struct {
	// Rho is ρ. It is NaN if the model predicts no decrease or f is NaN at the trial
	// point, so a rule should accept by asking whether ρ ≥ η, which is then false.
	Rho    float64
	Radius wide.Float
	// Measure is ‖g‖, or τᵐ in Algorithm 5.1.
	Measure float64

	// K is the number of the iteration, from 0.
	K int64
	// Length is ‖s‖, and Predicted is the decrease of the model, m(x) − m(x+s).
	Length, Predicted wide.Float
	// Model gives g and H, their norms and τᵐ. It is valid during the call, and must not be changed.
	Model *subproblem.Instance
}

// A Rule accepts or rejects a step and chooses the next radius, which must be positive
// and finite. One value serves all runs at once, so a rule that keeps state implements [StatefulRule].
type Rule interface {
	Judge(t Trial) (accept bool, next wide.Float)
}

// StatefulRule is a rule with a memory, such as a count of the failures in a row.
type StatefulRule interface {
	Rule
	// Fresh returns the rule that serves one run.
	Fresh() Rule
}

// MemoryRule is a rule that shows one number of its state, μ. The record of each iteration then has it.
type MemoryRule interface {
	Rule
	Memory() wide.Float
}

// startRule chooses the rule of a run that begins.
func (r *Runner) startRule() {
	r.rule = r.setup.Method.Rule
	if stateful, ok := r.rule.(StatefulRule); ok {
		r.rule = stateful.Fresh()
	}
	r.memory, _ = r.rule.(MemoryRule)
}

// askRule puts the recorded step to the user's rule.
func (r *Runner) askRule() (accept bool, next wide.Float) {
	it := &r.it
	if r.memory != nil {
		it.Memory = r.memory.Memory()
	}
	accept, next = r.rule.Judge(Trial{
		Rho:       it.Rho,
		Radius:    it.Radius,
		Measure:   r.modelMeasure,
		K:         it.K,
		Length:    it.Step.Length,
		Predicted: it.Model.Decrease(it.Step),
		Model:     &r.sub,
	})
	if r.memory != nil {
		it.NextMemory = r.memory.Memory()
	}
	return accept, next
}

// RuleFunc adapts a function to [Rule].
type RuleFunc func(t Trial) (accept bool, next wide.Float)

// Judge implements [Rule].
func (f RuleFunc) Judge(t Trial) (accept bool, next wide.Float) { return f(t) }

// PaperRule returns the rule of m's algorithm, for a rule of your own to build on.
func (m Method) PaperRule() Rule { return newPaperRule(m) }

func newPaperRule(m Method) *paperRule {
	m = m.Resolved()
	return &paperRule{
		eta0:    m.Eta0,
		eta1:    m.Eta1,
		eta2:    wide.Of(m.Eta2),
		eta3:    wide.Of(m.Eta3),
		grow:    wide.Of(m.Grow),
		shrink:  wide.Of(m.Shrink),
		largest: wide.Of(m.DeltaMax),
		storm:   m.Algorithm == Storm,
	}
}

// paperRule is Algorithm 4.1 with two thresholds. η₃ = η₂ gives Algorithms 3.1 and 5.1,
// and η₀ = η₁ a single threshold.
type paperRule struct {
	eta0, eta1   float64
	eta2, eta3   wide.Float
	grow, shrink wide.Float
	largest      wide.Float
	storm        bool // A step that fails the radius test is rejected.
}

func (r *paperRule) Judge(t Trial) (accept bool, next wide.Float) {
	return r.judge(t.Rho, t.Radius, t.Measure)
}

func (r *paperRule) judge(rho float64, radius wide.Float, measure float64) (accept bool, next wide.Float) {
	switch {
	case !(rho >= r.eta0):
		return false, radius.Mul(r.shrink)
	case rho >= r.eta1 && !radius.Mul(r.eta2).Exceeds(measure):
		next = radius.Mul(r.grow)
		if r.largest.Less(next) {
			next = r.largest
		}
		return true, next
	case radius.Mul(r.eta3).Exceeds(measure):
		return !r.storm, radius.Mul(r.shrink)
	}
	return true, radius
}
