package montecarlo

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

// Summary is what remains of many runs. It holds only counts, so the summaries of parts
// add up to exactly that of the whole. The zero value is empty.
type Summary struct {
	// Ends counts the runs by how they ended and after how many iterations.
	Ends map[algo.Status]map[int64]int64 `json:"ends"`
	// Collapses and AtFloor divide the precision-exhausted runs of Ends. Collapses counts those whose radius
	// collapsed, by their iterations, and AtFloor those that reached the floor of float64.
	Collapses map[int64]int64 `json:"collapses,omitempty"`
	AtFloor   int64           `json:"at_floor,omitempty"`
	// FirstError is the cause of the first run that failed.
	FirstError string `json:"first_error,omitempty"`
	// FirstObstacle is that of the first run that met one; see [algo.Result.Obstacle].
	FirstObstacle string `json:"first_obstacle,omitempty"`
	// Bands is nil unless it was asked for.
	Bands *Bands `json:"bands,omitempty"`
}

// Options says what [Summarize] keeps beyond the ends of the runs.
type Options struct {
	// Bands asks for the distribution of the paths over k.
	Bands bool
	// Each, if not nil, is given each result, one at a time and in order.
	Each func(run int, r algo.Result)
}

// Summarize performs the batch and returns its summary.
func Summarize(ctx context.Context, b Batch, o Options) (*Summary, error) {
	s := &Summary{}
	collect := func(run int, r algo.Result) {
		s.Record(r)
		if o.Each != nil {
			o.Each(run, r)
		}
	}
	if !o.Bands {
		return s, Results(ctx, b, collect)
	}
	s.Bands = newBands(b.Setup.Stop.Iterations)
	return s, each(ctx, b, fewChunks, func(ctx context.Context, r *algo.Runner, run int) (*course, error) {
		r.Start(b.Seed, run)
		c, err := s.Bands.follow(ctx, r)
		return c, refusal(c.result, err)
	}, func(run int, c *course) {
		collect(run, c.result)
		s.Bands.record(c)
	})
}

// Record counts the end of one run.
func (s *Summary) Record(r algo.Result) {
	s.count(r.Status, r.Iterations, 1)
	if r.Collapsed {
		s.countCollapses(r.Iterations, 1)
	} else if r.Status == algo.PrecisionExhausted {
		s.AtFloor++
	}
	if r.Err != nil && s.FirstError == "" {
		s.FirstError = r.Err.Error()
	}
	if r.Obstacle != nil && s.FirstObstacle == "" {
		s.FirstObstacle = r.Obstacle.Error()
	}
}

func (s *Summary) countCollapses(iterations, runs int64) {
	if s.Collapses == nil {
		s.Collapses = map[int64]int64{}
	}
	s.Collapses[iterations] += runs
}

// Collapsed returns the number of precision-exhausted runs whose radius collapsed far from stationarity; see
// [algo.Result.Collapsed]. The number is not known if some of those runs were stored by the first release.
func (s *Summary) Collapsed() (runs int64, known bool) {
	for _, n := range s.Collapses {
		runs += n
	}
	return runs, runs+s.AtFloor == s.Count(algo.PrecisionExhausted)
}

func (s *Summary) count(status algo.Status, iterations, runs int64) {
	if s.Ends == nil {
		s.Ends = map[algo.Status]map[int64]int64{}
	}
	if s.Ends[status] == nil {
		s.Ends[status] = map[int64]int64{}
	}
	s.Ends[status][iterations] += runs
}

// Add takes in the summary of later runs of the same setup. If only one of the two has its bands from the first
// release, those are left out, and the bands cover fewer runs than the summary; see [Bands.FrozenFrom].
func (s *Summary) Add(t *Summary) {
	for status, ends := range t.Ends {
		for iterations, runs := range ends {
			s.count(status, iterations, runs)
		}
	}
	s.FirstError = cmp.Or(s.FirstError, t.FirstError)
	s.FirstObstacle = cmp.Or(s.FirstObstacle, t.FirstObstacle)
	for iterations, runs := range t.Collapses {
		s.countCollapses(iterations, runs)
	}
	s.AtFloor += t.AtFloor
	if t.Bands != nil {
		s.Bands = s.Bands.sum(t.Bands)
	}
}

// Count returns the number of runs that ended in the given way.
func (s *Summary) Count(status algo.Status) int64 {
	var n int64
	for _, runs := range s.Ends[status] {
		n += runs
	}
	return n
}

// Runs returns the number of runs.
func (s *Summary) Runs() int64 {
	var n int64
	for status := range s.Ends {
		n += s.Count(status)
	}
	return n
}

// MeanIterations returns the mean number of iterations of the converged runs, or NaN if
// there are none, and a normal-approximation interval of level 1 − alpha. Where runs are
// censored this mean depends on the horizon; [Summary.Survival] does not.
func (s *Summary) MeanIterations(alpha float64) (float64, martingale.Interval) {
	ends, n := s.Ends[algo.Converged], float64(s.Count(algo.Converged))
	times := slices.Sorted(maps.Keys(ends))
	var sum, squares float64
	for _, k := range times {
		sum += float64(k) * float64(ends[k])
	}
	mean := sum / n
	for _, k := range times {
		squares += (float64(k) - mean) * (float64(k) - mean) * float64(ends[k])
	}
	half := normalWidth(alpha) * math.Sqrt(squares/(n-1)/n)
	return mean, martingale.Interval{Low: mean - half, High: mean + half}
}
