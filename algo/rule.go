package algo

import "github.com/trustwalk/trustwalk/algo/wide"

// Trial is all that the method knows about a step when it judges it.
type Trial struct {
	// Rho is ρ. It is NaN if the model predicts no decrease or f is NaN at the trial
	// point, so a rule should accept by asking whether ρ ≥ η, which is then false.
	Rho    float64
	Radius wide.Float
	// Measure is ‖g‖, or τᵐ in Algorithm 5.1.
	Measure float64
}

// A Rule accepts or rejects a step and chooses the next radius, which must be positive
// and finite. One value serves all runs at once, so it keeps no state.
type Rule interface {
	Judge(t Trial) (accept bool, next wide.Float)
}

// RuleFunc adapts a function to [Rule].
type RuleFunc func(t Trial) (accept bool, next wide.Float)

// Judge implements [Rule].
func (f RuleFunc) Judge(t Trial) (accept bool, next wide.Float) { return f(t) }

// PaperRule returns the rule of m's algorithm, for a rule of your own to build on.
func (m Method) PaperRule() Rule {
	m = m.Resolved()
	return &paperRule{m.Eta0, m.Eta1, m.Eta2, m.Eta3, m.Grow, m.Shrink, wide.Of(m.DeltaMax)}
}

// paperRule is Algorithm 4.1 with two thresholds. η₃ = η₂ gives Algorithms 3.1 and 5.1,
// and η₀ = η₁ a single threshold.
type paperRule struct {
	eta0, eta1, eta2, eta3 float64
	grow, shrink           float64
	largest                wide.Float
}

func (r *paperRule) Judge(t Trial) (accept bool, next wide.Float) {
	switch {
	case !(t.Rho >= r.eta0):
		return false, t.Radius.Scale(r.shrink)
	case t.Rho >= r.eta1 && !t.Radius.Scale(r.eta2).Exceeds(t.Measure):
		return true, wide.Min(t.Radius.Scale(r.grow), r.largest)
	case t.Radius.Scale(r.eta3).Exceeds(t.Measure):
		return true, t.Radius.Scale(r.shrink)
	}
	return true, t.Radius
}
