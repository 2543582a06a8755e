package montecarlo

import (
	"errors"
	"math"
	"slices"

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

// perDecade is the resolution of the logarithms: 1/64 of a decade is 3.7 %.
const perDecade = 64

// Bands holds the distribution over the runs of each [Quantity] at a geometric grid of
// iterations. A run that has ended keeps its last values, so that no selection takes place.
type Bands struct {
	K []int64 `json:"k"`
	// Running counts, for each K, the runs that made at least that many iterations.
	Running []int64 `json:"running"`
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
	for _, histograms := range b.Histograms {
		if len(histograms) != len(b.K) || slices.ContainsFunc(histograms, func(h histogram) bool { return h.First < -1<<17 || h.First > 1<<17 }) {
			return errors.New("the bands lack their histograms")
		}
	}
	return nil
}

// Quantile returns the given quantile of q at each K.
func (b *Bands) Quantile(q Quantity, level float64) []float64 {
	values := make([]float64, len(b.K))
	for i := range values {
		if values[i] = b.Histograms[q][i].quantile(level); q != Walk {
			values[i] /= perDecade
		}
	}
	return values
}

func (b *Bands) add(c *Bands) {
	for i := range b.K {
		b.Running[i] += c.Running[i]
		for q := range b.Histograms {
			b.Histograms[q][i].add(c.Histograms[q][i])
		}
	}
}

func (b *Bands) record(t *tracker, r algo.Result) {
	t.see(r.Measure)
	t.mark(r.Radius.Log10(), r.Measure, r.Walk)
	last, peak := len(t.marks)-1, t.marks[len(t.marks)-1][Measure]
	for i := len(b.K) - 1; i >= 0; i-- {
		bins := t.marks[min(i, last)]
		// A mark carries the peak since the one before; the tail's supremum takes in all later ones.
		if i < last {
			peak = max(peak, t.marks[i+1][Limsup], bins[Measure])
		}
		bins[Limsup] = peak
		for q, bin := range bins {
			b.Histograms[q][i].count(bin, 1)
		}
		if b.K[i] <= r.Iterations {
			b.Running[i]++
		}
	}
}

// tracker notes the state of one run at each checkpoint.
type tracker struct {
	checkpoints []int64
	secondOrder bool
	marks       [][quantities]int32
	least, peak float64
	walk        int64
}

func newTracker(checkpoints []int64, s algo.Setup) *tracker {
	return &tracker{
		checkpoints: checkpoints, secondOrder: s.Method.Algorithm == algo.Alg51,
		marks: make([][quantities]int32, 0, min(len(checkpoints), 48)), least: math.Inf(1),
	}
}

func (t *tracker) Observe(it *algo.Iteration) {
	measure := it.At.GradNorm
	if t.secondOrder {
		measure = it.At.Tau()
	}
	t.see(measure)
	if it.K == t.checkpoints[len(t.marks)] {
		t.mark(it.Radius.Log10(), measure, t.walk)
	}
	t.walk = it.Walk
}

func (t *tracker) see(measure float64) {
	if measure < t.least {
		t.least = measure
	}
	if measure > t.peak {
		t.peak = measure
	}
}

func (t *tracker) mark(logRadius, measure float64, walk int64) {
	t.marks = append(t.marks, [quantities]int32{
		Radius: binOf(perDecade * logRadius), Measure: logBin(measure), Liminf: logBin(t.least),
		Limsup: logBin(t.peak), Walk: binOf(float64(walk)),
	})
	t.peak = 0
}

// logBin files 0 under the least float64, and the NaN or Inf of a failed run under the greatest.
func logBin(x float64) int32 {
	if !(x <= math.MaxFloat64) {
		x = math.MaxFloat64
	}
	return binOf(perDecade * math.Log10(max(x, 0x1p-1022)))
}
