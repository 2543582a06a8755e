package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// sweepResults is the JSON document of a sweep. It keeps whole summaries of only the few
// cells that are drawn in detail.
type sweepResults struct {
	header
	Seed      uint64       `json:"seed"`
	Shard     string       `json:"shard,omitempty"`
	Level     float64      `json:"confidence"`
	Intervals string       `json:"intervals"`
	Cells     []cellResult `json:"cells"`

	plan       sweep.Plan
	size       int
	bands      bool
	drawn      bool
	detailed   []sweep.Cell
	thresholds []float64 // of each cell; NaN where theory has none
}

type cellResult struct {
	Cell int `json:"cell"`
	experiment.Spec
	// P hides the spec's, to be null for models whose p is not known.
	P                  number                `json:"p"`
	Runs               int64                 `json:"runs"`
	Converged          int64                 `json:"converged"`
	Stalled            int64                 `json:"stalled"`
	Censored           int64                 `json:"censored"`
	PrecisionExhausted int64                 `json:"precision_exhausted"`
	Error              int64                 `json:"error"`
	FirstError         string                `json:"first_error,omitempty"`
	Shares             map[algo.Status]share `json:"shares"`
	MeanIterations     number                `json:"mean_iterations"`
	MeanInterval       interval              `json:"mean_iterations_interval"`
	MedianIterations   *int64                `json:"median_iterations"`
	Survival           []survivalPoint       `json:"survival"`
	Bands              *bandsResult          `json:"bands,omitempty"`
}

type survivalPoint struct {
	K int64 `json:"k"`
	share
}

type bandsResult struct {
	K       []int64   `json:"k"`
	Running []int64   `json:"running"`
	Levels  []float64 `json:"levels"`
	// Quantiles[quantity][level] is a list over K.
	Quantiles map[string][]figure.Values `json:"quantiles"`
}

const detailedCells = 6

func newSweepResults(p sweep.Plan, shard sweep.Shard, cells int, bands, drawn bool) *sweepResults {
	r := &sweepResults{header: headerOf("sweep"), Seed: p.Seed, Level: 1 - sweep.Alpha, Intervals: "exact", plan: p, size: cells, bands: bands, drawn: drawn}
	if shard.Count > 0 {
		r.Shard = shard.String()
	}
	if p.Precision > 0 {
		r.Intervals = "confidence sequences"
	}
	return r
}

func (r *sweepResults) add(cell sweep.Cell) error {
	spec, err := cell.Spec.Resolved()
	if err != nil {
		return err
	}
	s := cell.Summary
	c := cellResult{
		Cell: cell.Index, Spec: spec, P: number(spec.P), Runs: s.Runs(), Converged: s.Count(algo.Converged), Stalled: s.Count(algo.Stalled),
		Censored: s.Count(algo.Censored), PrecisionExhausted: s.Count(algo.PrecisionExhausted), Error: s.Count(algo.Failed),
		FirstError: s.FirstError, Shares: map[algo.Status]share{},
	}
	if !spec.Uses("p") {
		c.P = number(math.NaN())
	}
	if len(c.X0) > 100 {
		c.X0 = cell.Spec.X0
	}
	for _, status := range []algo.Status{algo.Converged, algo.Stalled, algo.Censored, algo.PrecisionExhausted, algo.Failed} {
		c.Shares[status] = shareOf(s.Share(status, sweep.Alpha, r.plan.Precision > 0))
	}
	mean, i := s.MeanIterations(sweep.Alpha)
	c.MeanIterations, c.MeanInterval = number(mean), interval{number(i.Low), number(i.High)}
	curve := s.Survival()
	if median, reached := curve.Quantile(0.5); reached {
		c.MedianIterations = &median
	}
	for k := int64(10); k < spec.Iterations && k < 1e18; k *= 10 {
		c.Survival = append(c.Survival, survivalPoint{k, shareOf(curve.At(k, sweep.Alpha))})
	}
	c.Survival = append(c.Survival, survivalPoint{spec.Iterations, shareOf(curve.At(spec.Iterations, sweep.Alpha))})
	if r.bands && s.Bands != nil {
		c.Bands = bandsOf(s.Bands)
	}
	r.Cells = append(r.Cells, c)
	if r.drawn {
		return r.keep(cell)
	}
	return nil
}

// keep notes what the figures need of a cell.
func (r *sweepResults) keep(cell sweep.Cell) error {
	setup, err := cell.Spec.Setup()
	if err != nil {
		return err
	}
	threshold, known := theory.Threshold(setup)
	if !known {
		threshold = math.NaN()
	}
	r.thresholds = append(r.thresholds, threshold)
	// The cells in detail are spread evenly from the first to the last.
	if r.size <= detailedCells || cell.Index == len(r.detailed)*(r.size-1)/(detailedCells-1) {
		r.detailed = append(r.detailed, cell)
	}
	return nil
}

func bandsOf(b *montecarlo.Bands) *bandsResult {
	result := &bandsResult{b.K, b.Running, []float64{0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95}, map[string][]figure.Values{}}
	for q := montecarlo.Radius; q <= montecarlo.Walk; q++ {
		for _, level := range result.Levels {
			result.Quantiles[q.String()] = append(result.Quantiles[q.String()], b.Quantile(q, level))
		}
	}
	return result
}

// along returns a cell's position on each axis.
func (r *sweepResults) along(cell int) []int {
	positions := make([]int, len(r.plan.Axes))
	for i, axis := range slices.Backward(r.plan.Axes) {
		positions[i], cell = cell%len(axis.Values), cell/len(axis.Values)
	}
	return positions
}

func (r *sweepResults) table() report.Table {
	var t report.Table
	for _, axis := range r.plan.Axes {
		t.Header = append(t.Header, axis.Name)
	}
	t.Header = append(t.Header, "runs", "share converged", "stalled", "censored")
	exhausted := slices.ContainsFunc(r.Cells, func(c cellResult) bool { return c.PrecisionExhausted > 0 })
	failed := slices.ContainsFunc(r.Cells, func(c cellResult) bool { return c.Error > 0 })
	optional := func(row []string, first, second string) []string {
		if exhausted {
			row = append(row, first)
		}
		if failed {
			row = append(row, second)
		}
		return row
	}
	t.Header = append(optional(t.Header, "exhausted", "error"), "mean k", "median k")
	for _, c := range r.Cells {
		var row []string
		for i, position := range r.along(c.Cell) {
			row = append(row, r.plan.Axes[i].Values[position])
		}
		row = append(row, fmt.Sprint(c.Runs), c.Shares[algo.Converged].String(), fmt.Sprint(c.Stalled), fmt.Sprint(c.Censored))
		median := "–"
		if c.MedianIterations != nil {
			median = fmt.Sprint(*c.MedianIterations)
		}
		t.Add(append(optional(row, fmt.Sprint(c.PrecisionExhausted), fmt.Sprint(c.Error)), digits(c.MeanIterations, 4), median)...)
	}
	return t
}

func (r *sweepResults) legend() string {
	text := "The 95 % intervals are " + r.Intervals + ". A censored run met the horizon first, which is not a failure; a stalled one is beyond " +
		"recovery. The mean is of the converged runs, and the median of all."
	if r.Shard != "" {
		text += " This is shard " + r.Shard + " only."
	}
	return text
}
