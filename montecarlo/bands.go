package montecarlo

import (
	"context"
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

// mark is the bin of each quantity at a checkpoint. For Limsup it is that of the peak since the mark before.
type mark [quantities]int32

// follow performs a run and marks it at each checkpoint up to its end.
func (b *Bands) follow(ctx context.Context, r *algo.Runner) ([]mark, error) {
	marks := make([]mark, 0, min(len(b.K), 48))
	for _, k := range b.K {
		if err := r.Continue(ctx, k, nil); err != nil {
			return nil, err
		}
		s := r.Snapshot()
		marks = append(marks, mark{
			Radius: binOf(perDecade * s.Radius.Log10()), Measure: logBin(s.Measure), Liminf: logBin(s.Least),
			Limsup: logBin(s.Peak), Walk: binOf(float64(s.Walk)),
		})
		if s.K < k {
			break
		}
	}
	return marks, nil
}

func (b *Bands) record(marks []mark, iterations int64) {
	last := len(marks) - 1
	peak := marks[last][Measure]
	for i := len(b.K) - 1; i >= 0; i-- {
		bins := marks[min(i, last)]
		if i < last {
			peak = max(peak, marks[i+1][Limsup])
		}
		bins[Limsup] = peak
		for q, bin := range bins {
			b.Histograms[q][i].count(bin, 1)
		}
		if b.K[i] <= iterations {
			b.Running[i]++
		}
	}
}

// logBin files 0 under the least float64, and the NaN or Inf of a failed run under the greatest.
func logBin(x float64) int32 {
	if !(x <= math.MaxFloat64) {
		x = math.MaxFloat64
	}
	return binOf(perDecade * math.Log10E * math.Log(max(x, 0x1p-1022)))
}
