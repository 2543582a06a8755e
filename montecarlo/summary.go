package montecarlo

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
)

// Summary is what remains of many runs. It holds only counts, so the summaries of parts
// add up to exactly that of the whole. The zero value is empty.
type Summary struct {
	// Ends counts the runs by how they ended and after how many iterations.
	Ends map[algo.Status]map[int64]int64 `json:"ends"`
	// FirstError is the cause of the first run that failed.
	FirstError string `json:"first_error,omitempty"`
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
	type marked struct {
		marks []mark
		algo.Result
	}
	return s, each(ctx, b, fewChunks, func(ctx context.Context, r *algo.Runner, run int) (marked, error) {
		r.Start(b.Seed, run)
		marks, err := s.Bands.follow(ctx, r)
		return marked{marks, r.Result()}, err
	}, func(run int, m marked) {
		collect(run, m.Result)
		s.Bands.record(m.marks, m.Iterations)
	})
}

// Record counts the end of one run.
func (s *Summary) Record(r algo.Result) {
	s.count(r.Status, r.Iterations, 1)
	if r.Err != nil && s.FirstError == "" {
		s.FirstError = r.Err.Error()
	}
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

// Add takes in the summary of later runs of the same setup.
func (s *Summary) Add(t *Summary) {
	for status, ends := range t.Ends {
		for iterations, runs := range ends {
			s.count(status, iterations, runs)
		}
	}
	if s.FirstError == "" {
		s.FirstError = t.FirstError
	}
	if t.Bands != nil {
		if s.Bands == nil {
			s.Bands = newBands(t.Bands.K[len(t.Bands.K)-1])
		}
		s.Bands.add(t.Bands)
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
	half := distuv.UnitNormal.Quantile(1-alpha/2) * math.Sqrt(squares/(n-1)/n)
	return mean, martingale.Interval{Low: mean - half, High: mean + half}
}
