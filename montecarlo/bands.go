package montecarlo

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/trustwalk/trustwalk/algo"
)

// Quantity is a process whose distribution [Bands] follows. All but Walk are decimal
// logarithms. The measure is ‖∇f‖, or τ in Algorithm 5.1.
type Quantity int

// The quantities.
const (
	Radius  Quantity = iota // δ_k
	Measure                 // the measure at x_k
	Liminf                  // its least value up to k, which tends to 0 if the liminf is 0
	Limsup                  // its greatest value from k to the end, which tends to 0 if the limit is 0
	Walk                    // heads minus tails in the first k tosses
	quantities
)

// String returns the name used in JSON and CSV.
func (q Quantity) String() string {
	return [...]string{"log10_radius", "log10_measure", "log10_running_min", "log10_tail_sup", "walk"}[q]
}

// Bands holds the distribution over the runs of each [Quantity] at a geometric grid of iterations.
//
// A run that has stalled stays in the bands, and its radius goes on falling; see [algo.Runner.Sink]. A run that has
// ended in any other way has no later values, and leaves. The bands at k thus describe the runs that remain at k.
type Bands struct {
	K []int64 `json:"k"`
	// Running counts, for each K, the runs that made at least that many iterations.
	Running []int64 `json:"running"`
	// Remaining counts, for each K, the runs that are in the bands: the running ones and the stalled ones.
	// It is nil in frozen bands; see [Bands.FrozenFrom].
	Remaining []int64 `json:"remaining,omitempty"`
	// Histograms is for storage; read it through [Bands.Quantile].
	Histograms [quantities][]histogram `json:"histograms"`
}

func newBands(horizon int64) *Bands {
	b := &Bands{}
	for k := int64(0); k < horizon; k = algo.NextCheckpoint(k) {
		b.K = append(b.K, k)
	}
	b.K = append(b.K, horizon)
	b.Running = make([]int64, len(b.K))
	b.Remaining = make([]int64, len(b.K))
	for q := range b.Histograms {
		b.Histograms[q] = make([]histogram, len(b.K))
	}
	return b
}

// Validate reports whether bands that were read from a file have the shape that they should.
func (b *Bands) Validate() error {
	if b == nil || len(b.K) == 0 || !slices.Equal(b.K, newBands(b.K[len(b.K)-1]).K) || len(b.Running) != len(b.K) {
		return errors.New("the bands lack their checkpoints")
	}
	if !b.freezes() && len(b.Remaining) != len(b.K) {
		return errors.New("the bands lack their counts")
	}
	outOfRange := func(h histogram) bool { return h.First < -1<<17 || h.First > 1<<17 }
	for _, histograms := range b.Histograms {
		if len(histograms) != len(b.K) || slices.ContainsFunc(histograms, outOfRange) {
			return errors.New("the bands lack their histograms")
		}
	}
	return nil
}

// FrozenFrom returns the first K at which the bands hold values that no run had, and false if there is none.
// Only bands that the first release stored have such values: in them a run that has ended keeps its last ones.
func (b *Bands) FrozenFrom() (k int64, frozen bool) {
	for i, running := range b.Running {
		if b.freezes() && running < b.Running[0] {
			return b.K[i], true
		}
	}
	return 0, false
}

// Quantile returns the given quantile of q at each K. It is NaN where no run remains.
func (b *Bands) Quantile(q Quantity, level float64) []float64 {
	values := make([]float64, len(b.K))
	for i := range values {
		values[i] = b.Histograms[q][i].quantile(level)
		if q != Walk {
			values[i] /= perDecade
		}
	}
	return values
}

// sum returns the bands of the runs of b, which may be nil and may be changed, and of c. Frozen bands are never
// mixed with true ones: of the two, the sum keeps the true ones alone.
func (b *Bands) sum(c *Bands) *Bands {
	if b == nil || b.freezes() && !c.freezes() {
		b = newBands(c.K[len(c.K)-1])
		if c.freezes() {
			b.Remaining = nil
		}
	}
	if b.freezes() == c.freezes() {
		b.add(c)
	}
	return b
}

// freezes reports whether the bands are of the kind in which a run that has ended keeps its last values.
func (b *Bands) freezes() bool { return b.Remaining == nil }

func (b *Bands) add(c *Bands) {
	for i := range b.K {
		b.Running[i] += c.Running[i]
		if !b.freezes() {
			b.Remaining[i] += c.Remaining[i]
		}
		for q := range b.Histograms {
			b.Histograms[q][i].add(c.Histograms[q][i])
		}
	}
}

// mark is the bin of each quantity at a checkpoint. For Limsup it is that of the peak since the mark before.
type mark [quantities]int32

// course is what the bands keep of one run.
type course struct {
	result algo.Result
	marks  []mark // There is one for each checkpoint that the run has reached.
	// lastPeak is the bin of the greatest measure from the last mark to the end.
	lastPeak int32
}

// courses holds those that have been recorded. To allocate the marks would cost half as much as a short run.
var courses = sync.Pool{New: func() any { return new(course) }}

// follow performs a run that has been started, and marks it at each checkpoint that it reaches.
func (b *Bands) follow(ctx context.Context, r *algo.Runner) (*course, error) {
	c, _ := courses.Get().(*course)
	*c = course{marks: c.marks[:0], lastPeak: math.MinInt32}
	for _, k := range b.K {
		if err := r.Continue(ctx, k, nil); err != nil {
			return c, err
		}
		s := r.Snapshot()
		if s.K < k && c.result.Status == "" {
			c.result = r.Result()
		}
		if s.K < k && c.result.Status == algo.Stalled {
			if err := r.Sink(ctx, k); err != nil {
				return c, err
			}
			peak := s.Peak
			s = r.Snapshot()
			s.Peak = max(s.Peak, peak)
		}
		if s.K < k {
			c.lastPeak = logBin(s.Peak)
			break
		}
		c.mark(&s)
	}
	if c.result.Status == "" {
		c.result = r.Result()
	}
	return c, nil
}

// mark adds the mark of a snapshot. It fills that in where it lies, since a copy would wait for the stores of its parts.
func (c *course) mark(s *algo.Snapshot) {
	c.marks = append(c.marks, mark{})
	bins := &c.marks[len(c.marks)-1]
	bins[Radius] = radiusBin(s.Radius)
	bins[Measure] = logBin(s.Measure)
	bins[Liminf] = logBin(s.Least)
	bins[Limsup] = logBin(s.Peak)
	bins[Walk] = binOf(float64(s.Walk))
}

// record counts a course, which must not be used afterwards.
func (b *Bands) record(c *course) {
	defer courses.Put(c)
	peak := c.lastPeak
	for i := len(c.marks) - 1; i >= 0; i-- {
		bins := &c.marks[i]
		sinceLastMark := bins[Limsup]
		peak = max(peak, bins[Measure])
		bins[Limsup] = peak
		for q, bin := range bins {
			b.Histograms[q][i].count(bin, 1)
		}
		peak = max(peak, sinceLastMark)
		b.Remaining[i]++
		if b.K[i] <= c.result.Iterations {
			b.Running[i]++
		}
	}
}
