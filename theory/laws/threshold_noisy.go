package laws

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
)

// noisyShare is criticalShare for estimates of f whose errors vanish beside the decrease at small radii, unless an
// adversary chooses them. It returns false if no share of good models is enough.
func noisyShare(m algo.Method, bad model.Adversary, source estimate.Source) (share float64, known bool) {
	ifGood, ifUphill, known := chancesToGrow(source)
	if !known || m.Relax != 0 || m.Algorithm == algo.Alg51 {
		return 0, false
	}
	ifBad := ifUphill
	switch bad.(type) {
	case model.Flip, model.Worst:
	case model.Zero: // It predicts no decrease, so it gets no estimates.
		ifBad = 0
	default:
		return 0, false
	}
	share = (m.Threshold() - ifBad) / (ifGood - ifBad)
	if ifGood <= ifBad || share > 1 {
		return 0, false
	}
	return max(share, 0), true
}

// chancesToGrow returns the chances that a tiny radius grows after a good step, and after one that leads uphill.
func chancesToGrow(source estimate.Source) (ifGood, ifUphill float64, known bool) {
	switch source := source.(type) {
	case estimate.Exact:
		return 1, 0, true
	case estimate.Gaussian:
		return 1, 0, source.Beta > 0 // With β = 0 it takes one sample at any radius.
	case estimate.Controlled:
		beta := source.Beta
		switch source.Bad.(type) {
		case estimate.Reject:
			return beta, 0, true
		case estimate.Deceive:
			return beta, 1 - beta, true
		case estimate.Random:
			return (1 + beta) / 2, (1 - beta) / 2, true
		}
	}
	return 0, 0, false
}
