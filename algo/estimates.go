package algo

import (
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Noisy reports whether steps are judged by anything but the true ρ: by estimates of f, or with a relaxation.
// The paper's results do not apply to such a setup, and its runs neither stall nor skip.
func (s Setup) Noisy() bool { return s.Estimates != nil || s.Method.Relax != 0 }

// An estimator stands between the true ρ and the rule.
type estimator struct {
	source  estimate.Source
	site    estimate.Site
	samples wide.Float // The run has spent this many.
}

// newEstimator returns nil unless the setup is noisy.
func newEstimator(s Setup) *estimator {
	if !s.Noisy() {
		return nil
	}
	e := &estimator{source: s.Estimates, site: estimate.Site{Eta1: s.Method.Eta1, Relax: s.Method.Relax}}
	if e.source == nil {
		e.source = estimate.Exact{}
	}
	return e
}

func (e *estimator) start(seed uint64, run int) {
	e.site.Begin(seed, run)
	e.samples = wide.Float{}
}

// estimateRatio is given the record with the true ρ. It adds the estimates, and returns ρ̃. A step that predicts no
// decrease, or that leaves the domain of f, gets no estimates and keeps its ρ, so no noise can have it accepted.
func (r *Runner) estimateRatio() float64 {
	it, e := &r.it, r.estimator
	it.Estimate = estimate.Estimate{}
	if !r.predicted.Positive() || !it.Actual.IsFinite() {
		return it.TrueRho
	}
	at := &e.site
	at.K = it.K
	at.Point = it.At
	at.Radius = it.Radius
	at.ModelCoin = r.site.Side
	at.Step = it.Step
	at.Actual = it.Actual
	at.Predicted = r.predicted.Mul(it.Step.Length)
	at.Rho = it.TrueRho

	it.Estimate = e.source.Estimate(at)
	e.samples = e.samples.Add(it.Estimate.Samples)
	return at.Ratio(it.Estimate)
}

// samples returns the number of noisy values that the run has spent.
func (r *Runner) samples() wide.Float {
	if r.estimator == nil {
		return wide.Float{}
	}
	return r.estimator.samples
}
