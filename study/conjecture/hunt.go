package conjecture

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Hunt is the outcome of one search for a counterexample.
type Hunt struct {
	Problem string          `json:"problem"`
	P       float64         `json:"p"`
	Goal    conjecture.Goal `json:"goal"`
	// Found is the score on the search's own runs. Start and Best are measured on fresh ones.
	Found float64   `json:"score_in_search"`
	Start Crossings `json:"start"`
	Best  Crossings `json:"best"`
	// Replay repeats the worst path. It is empty if no path crossed.
	Replay string `json:"replay,omitempty"`

	spec    experiment.Spec
	worst   conjecture.Record
	figures []figure.Figure
}

// goalsFor returns what is hunted for. Against the throttle the latest crossings are also the most frequent.
func goalsFor(spec experiment.Spec) []conjecture.Goal {
	if spec.Uses("throttle") {
		return []conjecture.Goal{conjecture.MostFrequent}
	}
	return []conjecture.Goal{conjecture.Latest, conjecture.MostFrequent}
}

func (w work) huntAll(ctx context.Context, specs []experiment.Spec) ([]Hunt, error) {
	var all []Hunt
	for _, spec := range specs {
		for _, goal := range goalsFor(spec) {
			h, err := w.hunt(ctx, spec, goal)
			if err == nil && h.worst.Crossings > 0 {
				h.Replay = trace.Replay(h.spec.Flags(), w.Seed, h.worst.Run, "--out", "worst-path")
				h.figures, err = w.worstPath(ctx, h, fmt.Sprintf("worst-%d-", len(all)+1))
			}
			if err != nil {
				return nil, err
			}
			all = append(all, h)
		}
	}
	return all, nil
}

func (w work) hunt(ctx context.Context, base experiment.Spec, goal conjecture.Goal) (Hunt, error) {
	resolved, start, err := base.Build()
	if err != nil {
		return Hunt{}, err
	}
	base.X0 = resolved.X0
	// Scaling x₀ may leave the domain of the user's function. The start stands in for such a member.
	member := func(point []float64) (experiment.Spec, algo.Setup) {
		spec := conjecture.Vary(base, point)
		setup, err := spec.Setup()
		if err != nil {
			return base, start
		}
		return spec, setup
	}
	amounts := amountsFor(base)
	catch, err := conjecture.Hunt{
		Family: func(point []float64) (algo.Setup, error) {
			_, setup := member(point)
			return setup, nil
		},
		Dim:        5 + len(base.X0),
		Goal:       goal,
		Epsilon:    w.Epsilon,
		Candidates: w.scaled(amounts.candidates, 0.5),
		Runs:       w.scaled(amounts.searchRuns, 0.5),
		FreshRuns:  w.scaled(amounts.freshRuns, 1),
		Seed:       w.Seed,
		Workers:    w.Workers,
		Progress:   w.advance,
	}.Run(ctx)
	if err != nil {
		return Hunt{}, err
	}
	best, _ := member(catch.Point)
	h := Hunt{
		Problem: nameOf(base),
		P:       base.P,
		Goal:    goal,
		Found:   catch.Found,
		Start:   crossingsOf(catch.Start),
		Best:    crossingsOf(catch.Best),
		spec:    best,
		worst:   catch.Best.Latest,
	}
	if goal == conjecture.MostFrequent {
		h.worst = catch.Best.Busiest
	}
	return h, nil
}

// worstPath replays the worst run of a hunt to a little past its last crossing, and returns its figures.
func (w work) worstPath(ctx context.Context, h Hunt, prefix string) ([]figure.Figure, error) {
	setup, err := h.spec.Setup()
	if err != nil {
		return nil, err
	}
	setup.Stop.Iterations = min(setup.Stop.Iterations, h.worst.Last*3/2+20)
	runner, err := algo.NewRunner(setup)
	if err != nil {
		return nil, err
	}
	sample := trace.Sample{SecondOrder: true}
	result, err := runner.Run(ctx, w.Seed, h.worst.Run, sample.Observe)
	if err != nil {
		return nil, err
	}
	sample.Finish(result)
	progress := sample.Progress(setup)
	progress.Caption = "The dashed lines are ε and 2ε."
	progress.Y.Min = math.Log10(w.Epsilon) - 5
	progress.Y.Max = 1
	progress.Series = slices.Delete(progress.Series, 1, 2) // This is ‖∇f‖, which plays no part in a crossing.
	for _, level := range []float64{w.Epsilon, 2 * w.Epsilon} {
		line := figure.Level("ε and 2ε", math.Log10(level), 0, float64(result.Iterations))
		progress.Series = append(progress.Series, line)
	}
	figures := []figure.Figure{progress}
	path, ok := sample.Path(setup.Problem)
	if ok && h.worst.Crossings < 5 { // Over more swings than that, the contours run together.
		figures = append(figures, path)
	}
	for i := range figures {
		figures[i].Name = prefix + figures[i].Name
	}
	return figures, nil
}

func (r *Result) huntTable() study.Table {
	t := study.Table{Header: []string{"problem", "p", "goal", "at start", "in search", "fresh", "worst path"}}
	for _, h := range r.Hunts {
		score := func(c Crossings) string {
			return number.Digits(h.Goal.Score(conjecture.Evidence{Crossings: c.Mean, Lateness: c.Lateness}), 3)
		}
		worst := fmt.Sprintf("%d, the last at %d", h.worst.Crossings, h.worst.Last)
		t.Add(h.Problem, fmt.Sprint(h.P), string(h.Goal), score(h.Start), number.Digits(h.Found, 3), score(h.Best), worst)
	}
	return t
}

func (r *Result) huntLegend() string {
	text := "CMA-ES varied the start, δ₀, γ, η₁, η₂ and the adversary's tilt. The score of the latest crossings is the " +
		"mean of log₂(1 + the iteration of the last one), and that of the most frequent is their mean number. The best " +
		"candidate was judged on fresh runs that the search had not seen. The last column counts the crossings of " +
		"its worst run. A late crossing is not a counterexample: that would need crossings without end, and at p = ½ " +
		"any event can be put off for long by an excursion of the walk."
	if slices.ContainsFunc(r.Hunts, func(h Hunt) bool { return h.spec.Uses("throttle") }) {
		text += " Against the throttle the search varied its depth in place of the tilt, and kept γ. Swings should " +
			"then be found well below p = 1/(1+γ), and not above it."
	}
	return text
}
