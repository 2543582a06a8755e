package suite

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Sample keeps whatever a figure wants of each iteration of a run.
type Sample struct {
	// Values has one row for each iteration.
	Values [][]float64
	take   func(it *algo.Iteration) []float64
}

// Observe adds the row of an iteration.
func (s *Sample) Observe(it *algo.Iteration) { s.Values = append(s.Values, s.take(it)) }

// Series returns one column of the values over k.
func (s *Sample) Series(label string, kind figure.Kind, color, column int) figure.Series {
	series := figure.Series{Label: label, Kind: kind, Color: color}
	for k, row := range s.Values {
		series.Add(float64(k), row[column])
	}
	return series
}

// FirstRun returns the sample of run 0 of a scenario.
func FirstRun(e *claim.Env, s claim.Scenario, take func(c *claim.Constants, it *algo.Iteration) []float64) *Sample {
	newSample := func(c claim.Constants) *Sample {
		return &Sample{take: func(it *algo.Iteration) []float64 { return take(&c, it) }}
	}
	first := &Sample{}
	claim.Watch(e, s, 1, newSample, func(run int, sample *Sample, _ algo.Result) {
		if run == 0 {
			first = sample
		}
	})
	return first
}
