package lab

import (
	"bytes"
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// runAnswer is one run, frame by frame. Vectors have their first two coordinates only.
type runAnswer struct {
	offer
	// States has one more entry than Steps: step k leads from state k to the next.
	States []state     `json:"states"`
	Steps  []step      `json:"steps"`
	Status algo.Status `json:"status"`
	Ending string      `json:"ending"`
	// Measure is the symbol of the states' measure.
	Measure string    `json:"measure"`
	X0      []float64 `json:"x0"`
	Map     landscape `json:"map"`
	Checks  []check   `json:"checks"`
	// Waiting is set if the run has paused for the adversary's next aim.
	Waiting bool `json:"waiting"`
	// Won is set if the adversary can now stop convergence, but for a chance of algo.StallRisk.
	Won bool `json:"won"`
}

type state struct {
	X figure.Values `json:"x"`
	// Descent is −∇f as a unit vector, or 0.
	Descent figure.Values `json:"descent"`
	Radius  float64       `json:"radius"`
	Walk    int64         `json:"walk"`
	// These are as they are shown.
	RadiusText  string `json:"radius_text"`
	MeasureText string `json:"measure_text"`
	ValueText   string `json:"f_text"`
}

type step struct {
	Good     bool `json:"good"`
	Accepted bool `json:"accepted"`
	// Descent is the model's −g as a unit vector, or 0, and Step is in units of the radius.
	Descent figure.Values `json:"descent"`
	Step    figure.Values `json:"step"`
	Text    string        `json:"text"`
}

type check struct {
	Verdict theory.Verdict `json:"verdict"`
	Text    string         `json:"text"`
	// From is the first state at which the verdict is known.
	From int64 `json:"from"`
}

func descent(g []float64) figure.Values {
	size := cmp.Or(floats.Norm(g, 2), 1)
	return figure.Values{-g[0] / size, -g[1] / size}
}

func (a *runAnswer) addState(s algo.Setup, at *problem.Point, radius wide.Float, walk int64) {
	measure := at.GradNorm
	if s.Method.Algorithm == algo.Alg51 {
		measure = at.Tau()
	}
	a.States = append(a.States, state{figure.Values{at.X[0], at.X[1]}, descent(at.Grad), radius.Float64(), walk, shortWide(radius), short(measure), short(at.Value())})
}

func followRun(ctx context.Context, r request) (*runAnswer, error) {
	a := &runAnswer{Steps: []step{}, Checks: []check{}}
	declared, err := r.Spec.Setup()
	if err != nil {
		return nil, err
	}
	if r.view == adversaryView && !r.finish {
		if r.Spec.Iterations, a.Waiting, err = nextTurn(ctx, r); err != nil {
			return nil, err
		}
	}
	run, err := r.Prepare()
	if err != nil {
		return nil, err
	}
	runner, err := algo.NewRunner(run.Setup)
	if err != nil {
		return nil, err
	}
	var csv bytes.Buffer
	rows, sample := trace.NewWriter(&csv, run.Setup), trace.Sample{SecondOrder: run.Setup.Method.Algorithm == algo.Alg51}
	voice := narrator{method: declared.Method.Resolved()}
	a.addState(run.Setup, problem.NewPoint(problem.Unshared(run.Setup.Problem), run.Setup.X0), wide.Of(run.Setup.Method.Delta0), 0)
	result, err := runner.Run(ctx, r.Seed, r.Run, func(it *algo.Iteration) {
		run.Observe(it)
		rows.Observe(it)
		sample.Observe(it)
		length := it.Step.Length.Div(it.Radius).Float64()
		a.Steps = append(a.Steps, step{it.Coin == model.Heads, it.Accepted, descent(it.Model.G),
			figure.Values{length * it.Step.Direction[0], length * it.Step.Direction[1]}, voice.tell(it)})
		a.addState(run.Setup, it.Next, it.NextRadius, it.Walk)
	})
	if err = cmp.Or(err, rows.Flush()); err != nil {
		return nil, err
	}
	sample.Finish(result)
	a.Measure, a.X0 = trace.MeasureName(run.Setup), run.Setup.X0
	a.Status, a.Ending, a.Map = result.Status, ending(run.Setup, result), survey(ctx, declared, a.States, r.window)
	a.Won = r.view == adversaryView && beyondRecovery(declared, result)
	for _, c := range run.Checks() {
		from := result.Iterations
		if c.Iteration != nil {
			from = *c.Iteration + 1
		}
		a.Checks = append(a.Checks, check{c.Verdict, "The claim " + c.ID + " on this run: " + c.String() + ". " + run.Constants, from})
	}
	figures := append([]figure.Figure{sample.Walk(run.Setup), r.annotate(sample.Measure(run.Setup))}, sample.Path(declared)...)
	a.offer = newOffer(r.Command(), csv.Bytes(), figures...)
	return a, nil
}

// annotate adds the lines that were asked for to the figure of the measure.
func (r request) annotate(f figure.Figure) figure.Figure {
	measure := f.Series[0]
	end := len(measure.X) - 1
	if r.tails {
		least := figure.Series{Label: "least so far (liminf)", Kind: figure.Line, Color: 1, X: measure.X, Y: make(figure.Values, end+1)}
		greatest := figure.Series{Label: "greatest from here on (lim)", Kind: figure.Line, X: measure.X, Y: make(figure.Values, end+1)}
		low, high := math.Inf(1), math.Inf(-1)
		for k := range measure.Y {
			low, high = min(low, measure.Y[k]), max(high, measure.Y[end-k])
			least.Y[k], greatest.Y[end-k] = low, high
		}
		f.Series = append(f.Series, least, greatest)
	}
	if r.epsilon > 0 {
		level := math.Log10(r.epsilon)
		f.Y.Min, f.Y.Max = level-1.5, level+2
		f.Series = append(f.Series, figure.Level("ε and 2ε", level, 0, float64(end)), figure.Level("ε and 2ε", level+math.Log10(2), 0, float64(end)))
	}
	return f
}
