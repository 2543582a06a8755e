package sweep

import (
	"errors"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory"
)

// Result sums up each cell of a sweep.
type Result struct {
	Seed uint64 `json:"seed"`
	// Shard is empty unless the cells cover only that part of the runs.
	Shard string `json:"shard,omitempty"`
	// Confidence is the level of the intervals, and Intervals says of which kind they are.
	Confidence float64 `json:"confidence"`
	Intervals  string  `json:"intervals"`
	Cells      []Cell  `json:"cells"`
	// Notes say where stored bands are frozen, or lack some of the runs.
	Notes []string `json:"notes,omitempty"`

	plan sweep.Plan
	// size is the number of cells in the plan.
	size         int
	bands, drawn bool
	builder      experiment.Builder
	// first is the setup of the first cell.
	first algo.Setup
	// detailed has the whole summaries of the few cells that are drawn in detail; see [Result.inDetail].
	detailed []sweep.Cell
	lacking  error
}

// Lacking returns an error if stored runs were made with a part that this program does not have. Their cells then
// lack the defaults of their specs, and what theory predicts.
func (r *Result) Lacking() error { return r.lacking }

// Cell is one experiment, with its defaults written out, and how its runs ended.
type Cell struct {
	Cell int `json:"cell"`
	experiment.Spec
	// P hides the spec's, to be NaN for models whose p is not known.
	P                  study.Number                `json:"p"`
	Runs               int64                       `json:"runs"`
	Converged          int64                       `json:"converged"`
	Stalled            int64                       `json:"stalled"`
	Censored           int64                       `json:"censored"`
	PrecisionExhausted int64                       `json:"precision_exhausted"`
	Error              int64                       `json:"error"`
	FirstError         string                      `json:"first_error,omitempty"`
	Shares             map[algo.Status]study.Share `json:"shares"`
	// Collapsed counts the precision-exhausted runs whose radius collapsed far from stationarity; the others
	// reached the floor of float64. It is nil for stored runs of which that is not known.
	Collapsed *int64 `json:"collapsed"`
	// FirstObstacle says why a run was pinned where it ended, if one was; see [algo.Result.Obstacle].
	FirstObstacle string `json:"first_obstacle,omitempty"`
	// The mean is of the converged runs. The median is of all, and nil if fewer than half converged.
	MeanIterations   study.Number    `json:"mean_iterations"`
	MeanInterval     study.Interval  `json:"mean_iterations_interval"`
	MedianIterations *int64          `json:"median_iterations"`
	Survival         []SurvivalPoint `json:"survival"`
	Bands            *Bands          `json:"bands,omitempty"`
	// Rare is set if the plan has a rare ending. Of the fields on runs, only Runs and FirstError then mean anything.
	Rare *Rare `json:"rare,omitempty"`

	// threshold is the critical p in theory, or NaN.
	threshold float64
	// convergedBy counts the runs that had converged by each of the cell's [horizons].
	convergedBy []int64
}

// SurvivalPoint is the share of the runs that had not converged by iteration K.
type SurvivalPoint struct {
	K int64 `json:"k"`
	study.Share
}

func newResult(request Request) *Result {
	r := &Result{
		Seed:       request.Plan.Seed,
		Confidence: 1 - sweep.Alpha,
		Intervals:  "exact",
		plan:       request.Plan,
		size:       1,
		bands:      request.Bands,
		drawn:      request.Figures || request.Folder != nil,
	}
	for _, axis := range r.plan.Axes {
		r.size *= len(axis.Values)
	}
	if request.Folder != nil && request.Folder.Shard.Count > 0 {
		r.Shard = request.Folder.Shard.String()
	}
	if r.plan.Precision > 0 {
		r.Intervals = "confidence sequences"
	}
	if r.plan.Rare != "" {
		r.Intervals = "approximate, from independent swarms"
	}
	return r
}

func (r *Result) add(cell sweep.Cell) error {
	spec, setup, err := r.builder.Build(cell.Spec)
	if errors.Is(err, experiment.ErrUnknown) { // Stored runs can be summed up without their parts.
		r.lacking = err
		setup = algo.Setup{}
	} else if err != nil {
		return err
	}
	if len(spec.X0) > 100 {
		spec.X0 = cell.Spec.X0
	}
	if r.drawn && r.inDetail(cell.Index) {
		r.detailed = append(r.detailed, cell)
	}
	if r.plan.Rare != "" {
		r.addRare(spec, cell)
		return nil
	}
	c := sumUp(spec, cell.Summary, r.plan.Precision > 0)
	c.Cell = cell.Index
	if c.Runs > 0 { // Most cells of a shard have none, and a threshold may cost a pass over a table.
		if p, known := theory.Threshold(setup); known {
			c.threshold = p
		}
	}
	if r.bands && cell.Summary.Bands != nil {
		c.Bands = bandsOf(cell.Summary.Bands)
	}
	r.noteBands(cell.Summary)
	r.Cells = append(r.Cells, c)
	if cell.Index == 0 {
		r.first = setup
	}
	return nil
}

// sumUp describes the runs of a cell. If their number depended on their outcome, they are sequential.
func sumUp(spec experiment.Spec, s *montecarlo.Summary, sequential bool) Cell {
	mean, interval := s.MeanIterations(sweep.Alpha)
	c := Cell{
		Spec:               spec,
		P:                  study.Number(spec.P),
		Runs:               s.Runs(),
		Converged:          s.Count(algo.Converged),
		Stalled:            s.Count(algo.Stalled),
		Censored:           s.Count(algo.Censored),
		PrecisionExhausted: s.Count(algo.PrecisionExhausted),
		Error:              s.Count(algo.Failed),
		FirstError:         s.FirstError,
		FirstObstacle:      s.FirstObstacle,
		Shares:             map[algo.Status]study.Share{},
		MeanIterations:     study.Number(mean),
		MeanInterval:       number.Interval(interval),
		threshold:          math.NaN(),
	}
	if collapsed, known := s.Collapsed(); known {
		c.Collapsed = &collapsed
	}
	if !spec.Uses("p") {
		c.P = study.Number(math.NaN())
	}
	statuses := []algo.Status{algo.Converged, algo.Stalled, algo.Censored, algo.PrecisionExhausted, algo.Failed}
	for _, status := range statuses {
		c.Shares[status] = number.Share(s.Share(status, sweep.Alpha, sequential))
	}
	curve := s.Survival()
	if median, reached := curve.Quantile(0.5); reached {
		c.MedianIterations = &median
	}
	survival := func(k int64) SurvivalPoint { return SurvivalPoint{K: k, Share: number.Share(curve.At(k, sweep.Alpha))} }
	for k := int64(10); k < spec.Iterations && k < 1e18; k *= 10 {
		c.Survival = append(c.Survival, survival(k))
	}
	c.Survival = append(c.Survival, survival(spec.Iterations))
	for _, k := range horizons(spec.Iterations) {
		var converged int64
		for end, runs := range s.Ends[algo.Converged] {
			if end <= k {
				converged += runs
			}
		}
		c.convergedBy = append(c.convergedBy, converged)
	}
	return c
}

// along returns a cell's position on each axis.
func (r *Result) along(cell int) []int {
	positions := make([]int, len(r.plan.Axes))
	for i, axis := range slices.Backward(r.plan.Axes) {
		positions[i] = cell % len(axis.Values)
		cell /= len(axis.Values)
	}
	return positions
}
