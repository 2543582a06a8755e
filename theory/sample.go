package theory

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// sample keeps whatever a figure wants of each iteration of a run.
type sample struct {
	take   func(it *algo.Iteration) []float64
	values [][]float64
}

func (s *sample) Observe(it *algo.Iteration) { s.values = append(s.values, s.take(it)) }

// series returns column i over k.
func (s *sample) series(label string, kind figure.Kind, color, i int) figure.Series {
	series := figure.Series{Label: label, Kind: kind, Color: color}
	for k, row := range s.values {
		series.Add(float64(k), row[i])
	}
	return series
}

// firstRun returns the sample of run 0 of a scenario.
func (e *Env) firstRun(s Scenario, take func(c *Constants, it *algo.Iteration) []float64) *sample {
	first := &sample{}
	Watch(e, s, 1, func(c Constants) *sample {
		return &sample{take: func(it *algo.Iteration) []float64 { return take(&c, it) }}
	}, func(run int, o *sample, _ algo.Result) {
		if run == 0 {
			first = o
		}
	})
	return first
}
