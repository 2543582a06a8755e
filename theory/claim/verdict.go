package claim

import "slices"

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	// Holds: a statement about every step or path had no violation where its hypothesis was true.
	Holds Verdict = "holds"
	// Consistent: a finite consequence of a law or limit passed a test that had the power to reject it.
	Consistent Verdict = "consistent"
	// FailsAsPredicted: a hypothesis was broken on purpose, and the conclusion failed as predicted.
	FailsAsPredicted Verdict = "fails-as-predicted"
	// Inconclusive: too few cases met the hypothesis, a constant is unknown, or the sample was too small.
	Inconclusive Verdict = "inconclusive"
	// Violated: the statement, or the method under test, is wrong.
	Violated Verdict = "violated"
)

// And returns the verdict on two checks together, which is the weaker one.
func (v Verdict) And(w Verdict) Verdict {
	strongestFirst := []Verdict{Holds, Consistent, FailsAsPredicted, Inconclusive, Violated}
	if slices.Index(strongestFirst, w) > slices.Index(strongestFirst, v) {
		return w
	}
	return v
}
