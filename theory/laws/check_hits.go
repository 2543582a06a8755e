package laws

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// tolerance returns the ε with the index j.
func tolerance(j int) float64 { return math.Ldexp(1, -j) }

// hits notes when ‖∇f‖ first falls below each tolerance, from index 0 to finest.
type hits struct {
	finest int
	times  []float64
	// heights has the highest W before each of those iterations, and highest that of the run so far.
	heights []float64
	highest int64
}

func (h *hits) Observe(it *algo.Iteration) {
	h.highest = max(h.highest, it.Walk)
	if !it.Accepted {
		return
	}
	gradient := recompute.Norm(it.Next.Grad)
	for !h.Finished() && gradient < tolerance(len(h.times)) {
		h.times = append(h.times, float64(it.K+1))
		h.heights = append(h.heights, float64(h.highest))
	}
}

func (h *hits) Finished() bool { return len(h.times) > h.finest }

// at returns the iteration at which tolerance j was reached, and the highest W by then. If it was not
// reached, those of the run's end stand in, which are no greater.
func (h *hits) at(j int, r algo.Result) (iteration, height float64) {
	if j < len(h.times) {
		return h.times[j], h.heights[j]
	}
	return float64(r.Iterations), float64(h.highest)
}

// drawHits adds the mean and the range of the times at which runs reached tolerance j.
func drawHits(points *figure.Series, j int, times []float64) {
	if len(times) > 0 {
		points.AddRange(1/tolerance(j), floats.Sum(times)/float64(len(times)), floats.Min(times), floats.Max(times))
	}
}
