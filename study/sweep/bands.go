package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Bands has quantiles of the runs' paths at the iterations K. A stalled run goes on in them, and a run that has
// ended in any other way leaves. A quantile is NaN where no run remains.
type Bands struct {
	K []int64 `json:"k"`
	// Running counts the runs that made at least K iterations, and Remaining those that are in the bands at K.
	Running   []int64 `json:"running"`
	Remaining []int64 `json:"remaining,omitempty"`
	// FrozenFrom is nil unless the first release stored the bands. They then have no Remaining, and from this
	// iteration on they are not those of real paths, since a run that has ended keeps its last values in them.
	FrozenFrom *int64    `json:"frozen_from,omitempty"`
	Levels     []float64 `json:"levels"`
	// Quantiles[quantity][level] is a list over K.
	Quantiles map[string][]figure.Values `json:"quantiles"`
}

func bandsOf(b *montecarlo.Bands) *Bands {
	result := &Bands{
		K:         b.K,
		Running:   b.Running,
		Remaining: b.Remaining,
		Levels:    []float64{0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95},
		Quantiles: map[string][]figure.Values{},
	}
	if from, frozen := b.FrozenFrom(); frozen {
		result.FrozenFrom = &from
	}
	for q := montecarlo.Radius; q <= montecarlo.Walk; q++ {
		for _, level := range result.Levels {
			result.Quantiles[q.String()] = append(result.Quantiles[q.String()], b.Quantile(q, level))
		}
	}
	return result
}

const (
	frozenNote = "An earlier version stored frozen bands here, in which a run that has ended keeps its last values. " +
		"The figures stop where the first run ends. Repeat the sweep in a new folder to see the rest."
	partialNote = "An earlier version stored some of these runs with frozen bands, in which a run that has ended " +
		"keeps its last values. The bands leave those runs out; the counts and shares have them all."
)

// noteBands records what a reader must know about the bands of a cell that an earlier version has worked on.
func (r *Result) noteBands(s *montecarlo.Summary) {
	if s.Bands == nil {
		return
	}
	var note string
	if _, frozen := s.Bands.FrozenFrom(); frozen {
		note = frozenNote
	} else if s.Bands.Running[0] < s.Runs() {
		note = partialNote
	}
	if note != "" && !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// bandCaption says what a figure of bands shows.
func (r *Result) bandCaption() string {
	const meaning = "Median and middle 80 % of the runs that remain at k. A stalled run remains, and its radius goes " +
		"on falling. A run that has converged, or has ended in another way, leaves."
	return strings.Join(append([]string{meaning}, r.Notes...), " ")
}

// thinning says how fast runs leave the bands, or nothing if none does.
func thinning(b *montecarlo.Bands) string {
	if b.Remaining == nil || b.Remaining[len(b.K)-1] == b.Remaining[0] {
		return ""
	}
	lastWith := func(runs int64) int64 {
		fewer := slices.IndexFunc(b.Remaining, func(n int64) bool { return n < runs })
		if fewer < 0 {
			return b.K[len(b.K)-1]
		}
		return b.K[fewer-1]
	}
	all := b.Remaining[0]
	return fmt.Sprintf(" All %d runs remain at k = %d, and at least half at k = %d.",
		all, lastWith(all), lastWith((all+1)/2))
}

// firstCheckpoints returns the bands up to iteration k.
func firstCheckpoints(b *montecarlo.Bands, k int64) *montecarlo.Bands {
	n, _ := slices.BinarySearch(b.K, k+1)
	early := *b
	early.K = b.K[:n]
	early.Running = b.Running[:n]
	if b.Remaining != nil {
		early.Remaining = b.Remaining[:n]
	}
	return &early
}
