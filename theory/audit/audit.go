// Package audit measures how often the models of real runs are fully linear or fully quadratic.
//
// Each model is certified, refuted or undecided (see [Audit]), so P(S_k) lies between the
// share certified and the share not refuted. What is measured is the average of the conditional
// probabilities along the runs. Definition 3.2 asks for their least value, which no sample can bound from below.
package audit

import (
	"cmp"
	"context"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Counts sorts models by one set of constants.
type Counts struct {
	Certified int64 `json:"certified"`
	Refuted   int64 `json:"refuted"`
	Undecided int64 `json:"undecided"`
}

// N returns the number of models.
func (c Counts) N() int64 { return c.Certified + c.Refuted + c.Undecided }

// Interval returns a confidence sequence for the average of P(S_k), which misses with probability at most alpha.
func (c Counts) Interval(alpha float64) martingale.Interval {
	return martingale.Interval{
		Low:  martingale.Tally{Heads: c.Certified, Tails: c.N() - c.Certified}.Interval(alpha).Low,
		High: martingale.Tally{Heads: c.N() - c.Refuted, Tails: c.Refuted}.Interval(alpha).High,
	}
}

// Measure makes the runs of a batch, on a smooth problem, and returns the counts for each set of
// constants: those of Definition 5.1 if quadratic is set, and of Definition 3.1 if not.
func Measure(ctx context.Context, b montecarlo.Batch, quadratic bool, kappas ...model.Accuracy) ([]Counts, error) {
	if err := b.Setup.Validate(); err != nil {
		return nil, err
	}
	b.Setup.Skip = algo.NoSkip
	total, constants := make([]Counts, len(kappas)), b.Setup.Constants()
	var failure error
	err := montecarlo.Watch(ctx, b, func() *sorter {
		return &sorter{Auditor{Constants: constants, Quadratic: quadratic}, kappas, make([]Counts, len(kappas))}
	}, func(_ int, s *sorter, r algo.Result) {
		for i, c := range s.counts {
			total[i] = Counts{total[i].Certified + c.Certified, total[i].Refuted + c.Refuted, total[i].Undecided + c.Undecided}
		}
		failure = cmp.Or(failure, r.Err)
	})
	return total, cmp.Or(err, failure)
}

type sorter struct {
	auditor Auditor
	kappas  []model.Accuracy
	counts  []Counts
}

func (s *sorter) Observe(it *algo.Iteration) {
	a := s.auditor.Audit(it)
	for i, k := range s.kappas {
		switch {
		case a.Refutes(k):
			s.counts[i].Refuted++
		case a.Certifies(k) && !math.IsInf(a.Most.Eg, 1):
			s.counts[i].Certified++
		default:
			s.counts[i].Undecided++
		}
	}
}
