package conjecture

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Evidence is what the runs of one experiment showed.
type Evidence struct {
	Problem string  `json:"problem"`
	Bad     string  `json:"bad"`
	P       float64 `json:"p"`
	Crossings
	// Late is the share of runs with τ > 2ε in the second half of the horizon.
	Late study.Share `json:"above_in_second_half"`
	// Sum and Squares are the means of Σδ and Σδ² over the iterations with τ > ε.
	Sum     float64 `json:"sum_delta"`
	Squares float64 `json:"sum_delta_squared"`

	spec experiment.Spec
	all  conjecture.Evidence
}

// Crossings sums up how often and how late τ crossed from ε to 2ε. [conjecture.Evidence] explains the fields.
type Crossings struct {
	Runs       int64             `json:"runs"`
	Crossed    study.Share       `json:"crossed"`
	Mean       float64           `json:"mean_crossings"`
	Lateness   float64           `json:"lateness"`
	Latest     conjecture.Record `json:"latest"`
	Busiest    conjecture.Record `json:"busiest"`
	Errors     int               `json:"errors"`
	FirstError string            `json:"first_error,omitempty"`
}

func crossingsOf(e conjecture.Evidence) Crossings {
	c := Crossings{
		Runs:     e.Crossed.N(),
		Crossed:  number.ExactShare(e.Crossed.Heads, e.Crossed.N()),
		Mean:     e.Crossings,
		Lateness: e.Lateness,
		Latest:   e.Latest,
		Busiest:  e.Busiest,
		Errors:   e.Failed,
	}
	if e.Err != nil {
		c.FirstError = e.Err.Error()
	}
	return c
}

func nameOf(spec experiment.Spec) string { return cmp.Or(spec.Objective, spec.Problem) }

func (w work) batch(spec experiment.Spec) (montecarlo.Batch, error) {
	setup, err := spec.Setup()
	return montecarlo.Batch{
		Setup:    setup,
		Seed:     w.Seed,
		Runs:     w.scaled(amountsFor(spec).evidenceRuns, 1),
		Workers:  w.Workers,
		Progress: w.advance,
	}, err
}

func (w work) gatherAll(ctx context.Context, specs []experiment.Spec) ([]Evidence, error) {
	var all []Evidence
	for _, spec := range specs {
		ps := w.Ps
		if !spec.Uses("p") {
			ps = []float64{spec.P}
		} else if len(ps) == 0 {
			ps = []float64{0.4, 0.5, 0.6, 0.9}
		}
		for _, p := range ps {
			spec.P = p
			evidence, err := w.gather(ctx, spec)
			if err != nil {
				return nil, err
			}
			all = append(all, evidence)
		}
	}
	return all, nil
}

func (w work) gather(ctx context.Context, spec experiment.Spec) (Evidence, error) {
	batch, err := w.batch(spec)
	if err != nil {
		return Evidence{}, err
	}
	e, err := conjecture.Gather(ctx, batch, w.Epsilon)
	if err != nil {
		return Evidence{}, err
	}
	half, _ := slices.BinarySearch(e.K, spec.Iterations/2)
	last := len(e.K) - 1
	return Evidence{
		Problem:   nameOf(spec),
		Bad:       spec.Bad,
		P:         spec.P,
		Crossings: crossingsOf(e),
		Late:      number.ExactShare(e.Above[half], e.Crossed.N()),
		Sum:       e.Sum[last],
		Squares:   e.Squares[last],
		spec:      spec,
		all:       e,
	}, nil
}

// evidenceFigures shows the first experiment, with a line for each p.
func (w work) evidenceFigures(ctx context.Context, all []Evidence) ([]figure.Figure, error) {
	k := figure.Axis{Label: "iteration K", Scale: figure.Log}
	of := " For " + all[0].Problem + " against " + all[0].Bad + "."
	tail := figure.Figure{
		Name:    "tail-supremum",
		Title:   "The greatest τ from iteration K on",
		Caption: "The 95 % quantile over the runs. The conjecture says that for p ≥ ½ every quantile tends to 0." + of,
		X:       k,
		Y:       figure.Axis{Label: "sup of τ over k ≥ K", Scale: figure.Exponent, Min: -3, Max: 0.5},
	}
	above := figure.Figure{
		Name:    "still-above",
		Title:   "Runs in which τ will again exceed 2ε",
		Caption: "With exact 95 % intervals. Below ½ the share levels off, because runs stall." + of,
		X:       k,
		Y:       figure.Axis{Label: "share with τ > 2ε at some k ≥ K", Max: 1.02},
	}
	sums := figure.Figure{
		Name:  "sums",
		Title: "Σδ and Σδ² over the iterations with τ > ε",
		Caption: "The paper's argument needs Σδ to be finite, and negative curvature pays only for Σδ². Lines are Σδ " +
			"and dots Σδ²." + of,
		X: k,
		Y: figure.Axis{Label: "mean sum up to K", Scale: figure.Log},
	}
	for i, e := range all {
		if e.Problem != all[0].Problem || e.Bad != all[0].Bad {
			break
		}
		batch, err := w.batch(e.spec)
		if err != nil {
			return nil, err
		}
		summary, err := montecarlo.Summarize(ctx, batch, montecarlo.Options{Bands: true})
		if err != nil {
			return nil, err
		}
		label := fmt.Sprint("p = ", e.P)
		band := figure.Band(label, i+1, summary.Bands, montecarlo.Limsup, 0.9)
		top := figure.Series{Label: label, Kind: figure.Line, Color: i + 1, X: band.X, Y: band.High}
		tail.Series = append(tail.Series, top)
		left := figure.Series{Label: label, Kind: figure.Line, Color: i + 1}
		first := figure.Series{Label: "Σδ, " + label, Kind: figure.Line, Color: i + 1}
		second := figure.Series{Label: "Σδ², " + label, Kind: figure.Points, Color: i + 1}
		for j, k := range e.all.K {
			number.Plot(&left, float64(k), number.ExactShare(e.all.Above[j], e.Runs))
			if e.all.Sum[j] > 0 {
				first.Add(float64(k), e.all.Sum[j])
				second.Add(float64(k), e.all.Squares[j])
			}
		}
		above.Series = append(above.Series, left)
		sums.Series = append(sums.Series, first, second)
	}
	tail.Series = append(tail.Series, figure.Level("2ε", math.Log10(2*w.Epsilon), 1, float64(all[0].spec.Iterations)))
	return []figure.Figure{tail, above, sums}, nil
}

// splitEvidence sets the experiments apart in which no run crossed or failed, unless there are no others.
func (r *Result) splitEvidence() (crossed, quiet []Evidence) {
	for _, e := range r.Evidence {
		if e.Busiest.Crossings > 0 || e.Errors > 0 {
			crossed = append(crossed, e)
		} else {
			quiet = append(quiet, e)
		}
	}
	if crossed == nil {
		return quiet, nil
	}
	return crossed, quiet
}

func evidenceTable(rows []Evidence) study.Table {
	t := study.Table{Header: []string{"problem", "bad", "p", "crossed %", "most", "last", "late %", "Σδ", "Σδ²"}}
	for _, e := range rows {
		name := e.Problem
		if e.Errors > 0 {
			name += "*"
		}
		t.Add(name, e.Bad, fmt.Sprint(e.P), number.Percent(e.Crossed),
			fmt.Sprint(e.Busiest.Crossings), fmt.Sprint(e.Latest.Last), fmt.Sprintf("%.0f", 100*e.Late.Share),
			number.Digits(e.Sum, 3), number.Digits(e.Squares, 3))
	}
	return t
}

// evidenceLegend explains the rows that are shown.
func (r *Result) evidenceLegend(shown []Evidence) string {
	first := r.Evidence[0]
	text := fmt.Sprintf("Each row is %d runs of %d iterations. A crossing takes τ from ε = %g or less to more than "+
		"2ε. The columns give the share of runs with one (with its 95 %% interval), the most in a run, the iteration "+
		"of the last in any run, the share with τ > 2ε in the second half of the horizon, and the mean sums over the "+
		"iterations with τ > ε.",
		first.Runs, first.spec.Iterations, r.Epsilon)
	_, quiet := r.splitEvidence()
	if len(quiet) > 0 {
		text += fmt.Sprintf(" In %d of the %d experiments no run crossed; the report folds those away.",
			len(quiet), len(r.Evidence))
	}
	if slices.ContainsFunc(shown, func(e Evidence) bool { return e.Problem == "xy2" }) {
		text += " xy2 is the paper's example; it is unbounded below, so it breaks Assumption 5.1 and the conjecture " +
			"does not speak of it."
	}
	failed := slices.IndexFunc(r.Evidence, func(e Evidence) bool { return e.Errors > 0 })
	if failed >= 0 {
		text += " In rows with * some runs ended in an error, such as: " + r.Evidence[failed].FirstError + "."
	}
	return text
}
